// The declarations that a user of the library can reach, from the build's .d.ts files, without their comments.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const DECLARATION = /^(?:export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const|enum) (\w+)/;
const LINK = /^(?:import|export) (?:type )?\{(.*)\} from '(\..*)\.js';/;

/** By each name in the file: its text, or the file and the name that it stands for. */
function namesIn(path) {
  const names = new Map();
  const text = readFileSync(path, 'utf8').replace(/\/\*\*[\s\S]*?\*\/|^ *private .*/gm, '');
  for (const statement of text.replace(/\n\s*\n/g, '\n').split(/\n(?=[a-z])/)) {
    const [link, declared] = [LINK.exec(statement), DECLARATION.exec(statement)];
    if (declared) names.set(declared[1], { text: statement.replace(/^(export )?(declare )?/, '').trim() });
    for (const item of link?.[1].split(',') ?? []) {
      const [name, alias = name] = item
        .trim()
        .replace(/^type /, '')
        .split(' as ');
      names.set(alias, { path: join(dirname(path), `${link[2]}.d.ts`), name });
    }
  }
  return names;
}

export function publicTypes(index) {
  const files = new Map();
  const found = new Set();
  const visit = (path, name) => {
    if (!files.has(path)) files.set(path, namesIn(path));
    const entry = files.get(path).get(name);
    if (!entry || found.has(entry)) return;
    found.add(entry);
    if (entry.path) visit(entry.path, entry.name);
    else for (const word of entry.text.match(/\w+/g)) visit(path, word);
  };
  const exported = [...namesIn(index).keys()].sort();
  for (const name of exported) visit(index, name);
  const texts = [...found].flatMap(({ text }) => text ?? []).sort();
  return `${[...exported.map((name) => `export ${name}`), ...texts].join('\n')}\n`;
}
