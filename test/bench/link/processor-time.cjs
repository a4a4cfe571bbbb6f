// Loaded before a command: leaves the seconds of processor time that it took, start-up included, in a file.
const fs = require('node:fs');

process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  fs.writeFileSync(process.env.TIMES_FILE, String((user + system) / 1e6));
});
