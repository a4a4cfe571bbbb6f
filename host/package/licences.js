import { readdirSync, readFileSync } from 'node:fs';

/** The name, version and licence text of each package that one of `files` belongs to. */
export function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(file)?.[0] ?? []));
  const texts = [...folders].map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const notices = readdirSync(folder).filter((entry) => /^(licen[cs]e|copying|notice)/i.test(entry));
    const text = notices.map((file) => readFileSync(`${folder}/${file}`, 'utf8')).join('\n');
    return `${name} ${version} (${license})\n\n${text || `By ${author?.name ?? author ?? 'its authors'}. The package holds no licence file.\n`}`;
  });
  return [...new Set(texts)].sort().join('\n\n');
}
