// What the host's build ships of other packages: four files of `espruino`, and the licences of all that it bundles.
import { readFileSync } from 'node:fs';
import { licencesOf } from './licences.js';

/** Those that host/board/flash/espruino-tools.ts runs. The whole package would bring Bluetooth and a C++ build. */
const ESPRUINO_FILES = ['espruino.js', 'core/config.js', 'core/utils.js', 'core/serial.js'];
const PREFACE = `The files in espruino/ are unchanged source from https://github.com/espruino/EspruinoTools. Those whose
headers say so are under the Mozilla Public License 2.0, which is at https://mozilla.org/MPL/2.0/.

The MAVLink output in chunks/mavlink-*.js holds node-mavlink and mavlink-mappings. They are under the GNU LGPL 3 below,
which extends https://www.gnu.org/licenses/gpl-3.0.txt. Their source is at https://github.com/ArduPilot/node-mavlink and
https://github.com/padcom/mavlink-mappings. To use another version, install it in Pharos's source and run npm run build.

The libraries of the viewer and of the reports have their licences in view/LICENSES.txt and plot/LICENSES.txt.`;

/** A plugin for the build of the host. */
export default {
  name: 'bundled-packages',
  generateBundle(_, bundle) {
    const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
    const modules = Object.values(bundle).flatMap(({ moduleIds = [] }) => moduleIds.map((id) => id.replace('\0', '')));
    for (const file of ESPRUINO_FILES) emit(`espruino/${file}`, readFileSync(`node_modules/espruino/${file}`));
    emit('LICENSES.txt', `${PREFACE}\n\n${licencesOf([...modules, 'node_modules/espruino'])}`);
  },
};
