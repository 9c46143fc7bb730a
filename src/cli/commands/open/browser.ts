import { spawn } from 'node:child_process';

/** Where no browser starts, the address that was printed has to do. */
export function openInBrowser({ origin }: URL): void {
  const [command = '', ...args] =
    process.platform === 'win32'
      ? [process.env.ComSpec ?? 'cmd.exe', '/d', '/c', 'start']
      : [process.platform === 'darwin' ? 'open' : 'xdg-open'];
  // Detached, so that the browser outlives this process.
  spawn(command, [...args, `${origin}/`], { detached: true, stdio: 'ignore' })
    .on('error', () => {})
    .unref();
}
