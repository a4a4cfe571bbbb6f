// Loaded before `pharos read`: times each packet from the read that brought its line until the system has taken it.
const fs = require('node:fs');
const { Socket } = require('node:dgram');

const { readSync } = fs;
const { send } = Socket.prototype;
const times = [];
let started;
fs.readSync = (...args) => {
  started = performance.now();
  return readSync(...args);
};
Socket.prototype.send = function (...args) {
  send.apply(this, args);
  // A heartbeat follows no read.
  if (started) times.push(performance.now() - started);
  started = undefined;
};
process.on('exit', () => fs.writeFileSync(process.env.TIMES_FILE, JSON.stringify(times)));
