// npm's `prepare` step, which builds dist/ in a checkout or in the clone of a git URL.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { name } = JSON.parse(readFileSync('package.json', 'utf8'));
const { env } = process;

/**
 * For a git URL, npm starts a second `npm install` in a temporary clone, to fetch the build tools. Under --global that
 * one is global too: it fetches nothing, sets the half-made installation aside, and links the clone in its place.
 * The link would dangle once the clone is deleted, so this puts the installation back. True if it did.
 */
function undoLinkToClone() {
  if (!env._PACOTE_NO_PREPARE_ || !env.npm_config_global_prefix) return false;
  const folder = join(env.npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules');
  const installed = join(folder, name);
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync('.')) return false;
  const setAside = readdirSync(folder).find((entry) => entry.startsWith(`.${name}-`));
  if (!setAside) return false;
  unlinkSync(installed);
  renameSync(join(folder, setAside), installed);
  // The first npm has gone on unpacking dependencies, through the link.
  if (existsSync('node_modules')) cpSync('node_modules', join(installed, 'node_modules'), { recursive: true });
  return true;
}

const npm = (command) =>
  execSync(`npm ${command}`, {
    // Standard output belongs to the npm that called us, as in `npm pack --json`.
    stdio: ['ignore', 2, 2],
    env: { ...env, npm_config_global: 'false', npm_config_location: 'project' },
  });

// After the second install, npm runs this step again.
if (!undoLinkToClone()) {
  if (!existsSync('node_modules/rollup')) npm('ci --include=dev --ignore-scripts --no-audit --no-dry-run');
  npm('run build');
}
