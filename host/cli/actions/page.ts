// What the commands that serve the viewer's page share.
import { spawn } from 'node:child_process';
import type { GuidingViewer, LiveViewer } from '../../view/view.js';
import { note } from '../messages.js';

export interface ViewFlags {
  listen?: number;
  open: boolean;
}

/** A browser is started only for a person at a desktop. Should that fail, the address is there to be copied. */
export function announce(url: string, { open }: ViewFlags): void {
  note(`The view is at ${url} until you press Ctrl-C.`);
  const desktop = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!open || !desktop || !process.stderr.isTTY) return;
  const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

/** Serves the live page while `work` runs. It is announced with the first message, once the port is known to open. */
export async function withLiveView<T>(
  name: string,
  flags: ViewFlags,
  work: (show: LiveViewer['show'], viewer: GuidingViewer) => Promise<T>,
): Promise<T> {
  const viewer = await (await import('../../view/view.js')).viewLive(name, flags);
  let announced = false;
  try {
    return await work((message, losses, origin) => {
      if (!announced) announce(viewer.url, flags);
      announced = true;
      viewer.show(message, losses, origin);
    }, viewer);
  } finally {
    await viewer.close();
  }
}
