// A private Windows for tests: Debian's `wine` and `wine64`, which run node.exe 22.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export interface CmdOptions {
  /** A Windows path on a drive: cmd cannot work in a share. */
  cwd?: string;
  env?: Record<string, string>;
}

export interface CmdResult {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface RunningCmd {
  /** What it has printed so far. */
  output(): Omit<CmdResult, 'code'>;
  finished: Promise<CmdResult>;
}

let runs = 0;

export class WinePrefix {
  readonly folder: string;

  /** An empty Windows 10, with no drive but `C:` and Wine's `Z:` for the whole disk. */
  static create(): WinePrefix {
    const prefix = new WinePrefix(fs.mkdtempSync(join(tmpdir(), 'scenetrace-wine-')));
    try {
      prefix.#tool('wine', 'winecfg', '-v', 'win10');
      prefix.#addRandomNumbers();
    } catch (error) {
      prefix.remove();
      throw error;
    }
    return prefix;
  }

  /** One that `create` has made, as in another process. */
  constructor(folder: string) {
    this.folder = folder;
  }

  /** Where a Windows path lies on this machine. The letter case of its names must be exact. */
  unixPath(path: string): string {
    return join(this.folder, 'dosdevices', devicePath(path));
  }

  /** `\\server\share`, in lower case. Gives its folder on this machine: a new one unless given. */
  addShare(share: string, folder = fs.mkdtempSync(join(this.folder, 'share-'))): string {
    link(folder, this.unixPath(share));
    return folder;
  }

  /** As `net use R: \\nas\art`. The target may be a folder of the share. It ends what is running. */
  mapDrive(letter: string, target: string): void {
    // Wine reports a drive's share when its type is "network" and its link begins with `unc/`.
    link(devicePath(target), this.unixPath(letter));
    const key = String.raw`HKLM\Software\Wine\Drives`;
    this.#tool('wine', 'reg', 'add', key, '/v', letter.toLowerCase(), '/d', 'network', '/f');
    this.stop();
  }

  /** A drive that Wine reports as a local disk. */
  addDisk(letter: string, folder: string): void {
    link(folder, this.unixPath(letter));
  }

  /** It ends what is running. */
  removeDrive(letter: string): void {
    this.stop();
    fs.unlinkSync(this.unixPath(letter));
  }

  /** Runs a line of a batch file in cmd.exe, so it must be ASCII and have `%` doubled. */
  cmd(line: string, options?: CmdOptions): Promise<CmdResult> {
    return this.start(line, options).finished;
  }

  start(line: string, { cwd = 'C:\\', env }: CmdOptions = {}): RunningCmd {
    const name = `C:\\runs\\${process.pid}-${runs++}`;
    const file = (extension: string) => `${this.unixPath(name)}.${extension}`;
    fs.mkdirSync(dirname(file('cmd')), { recursive: true });
    fs.writeFileSync(file('cmd'), ['@echo off', `cd /d "${cwd}"`, line, ''].join('\r\n'));
    // node.exe cannot use a Unix pipe.
    const streams = ['out', 'err'].map((extension) => fs.openSync(file(extension), 'w'));
    const child = spawn('wine', ['cmd.exe', '/d', '/c', `${name}.cmd`], {
      cwd: this.unixPath('C:'),
      env: { ...this.#environment(), ...env },
      stdio: ['ignore', ...streams],
    });
    streams.forEach((stream) => fs.closeSync(stream));
    const read = (extension: string) => fs.readFileSync(file(extension), 'utf8');
    const output = () => ({ stdout: read('out'), stderr: read('err') });
    const finished = new Promise<number | null>((resolve, reject) => {
      child.on('error', reject).on('exit', resolve);
    }).then((code) => ({ code, ...output() }));
    return { output, finished };
  }

  /** Ends every program of this prefix, and of no other. */
  stop(): void {
    try {
      this.#tool('wineserver', '-k');
    } catch {
      // None was running.
    }
    this.#tool('wineserver', '-w');
  }

  remove(): void {
    try {
      this.stop();
    } finally {
      fs.rmSync(this.folder, { recursive: true, force: true });
    }
  }

  /** Wine 8 lacks a DLL that every addon in Rust imports. Its one function exists under another name. */
  #addRandomNumbers(): void {
    const library = this.unixPath('C:/windows/system32/bcryptprimitives.dll');
    if (fs.existsSync(library)) return;
    const exports = join(this.folder, 'bcryptprimitives.def');
    fs.writeFileSync(exports, 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
    this.#tool('ld', '-m', 'i386pep', '--shared', '-e', '0', exports, '-o', library);
  }

  #tool(command: string, ...args: string[]): void {
    try {
      // Wine's services outlive the command, and would hold a pipe open.
      execFileSync(command, args, { env: this.#environment(), stdio: 'ignore' });
    } catch (cause) {
      const advice = "Are Debian's wine, wine64 and binutils installed?";
      throw new Error(`\`${command} ${args.join(' ')}\` failed. ${advice}`, { cause });
    }
  }

  #environment(): NodeJS.ProcessEnv {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(?:SCENETRACE_|NODE_|npm_|WINE|(?:WAYLAND_)?DISPLAY$)/.test(name),
    );
    return {
      ...Object.fromEntries(inherited),
      // File names past ASCII need it.
      LC_ALL: 'C.UTF-8',
      WINEPREFIX: this.folder,
      WINEDEBUG: '-all',
      // Wine would offer to download .NET and a browser engine, and add to the desktop's menu.
      WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    };
  }
}

function devicePath(path: string): string {
  return path
    .replaceAll('\\', '/')
    .replace(/^[a-z]:/i, (letter) => letter.toLowerCase())
    .replace(/^\/\//, 'unc/');
}

function link(target: string, path: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  if (fs.lstatSync(path, { throwIfNoEntry: false })) fs.unlinkSync(path);
  fs.symlinkSync(target, path);
}
