// Serves so many virtual boards on loopback ports, and tells its parent which. It ends when the parent lets go.
import { openVirtualBoard } from '../../../host/board/virtual/virtual-board.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { tcpBoard } from '../../host/board/support.js';

const scene = makeScene({ stationCount: 2, motion: 'walk' });

function serve(socket) {
  const board = openVirtualBoard({ scene });
  socket.on('close', () => board.destroy());
  socket.pipe(board).pipe(socket);
}

const servers = await Promise.all(Array.from({ length: Number(process.argv[2]) }, () => tcpBoard(serve)));
process.send(servers.map(({ port }) => port));
process.on('disconnect', () => process.exit());
