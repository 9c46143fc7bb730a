// `npx tsx scripts/wine/cmd.ts FOLDER LINE...` runs the lines in cmd.exe, in a new prefix in which
// FOLDER is the share \\nas\art and the drive R: is mapped to that.
import { resolve } from 'node:path';
import { WinePrefix } from './prefix.ts';

const [folder, ...lines] = process.argv.slice(2);
if (!folder || lines.length === 0) throw new Error('Give a folder, and then lines for cmd.exe.');

const wine = WinePrefix.create();
try {
  wine.addShare('\\\\nas\\art', resolve(folder));
  wine.mapDrive('R:', '\\\\nas\\art');
  for (const line of lines) {
    const { code, stdout, stderr } = await wine.cmd(line, { cwd: 'R:\\' });
    process.stdout.write(stdout);
    process.stderr.write(stderr);
    process.exitCode = code ?? 1;
  }
} finally {
  wine.remove();
}
