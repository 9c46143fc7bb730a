import { execFileSync, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseMapping } from '../../src/paths/mappings.ts';
import { WRITES_OFF } from '../../src/resolvers/core/context.ts';
import { executeLocally } from '../../src/resolvers/execute.ts';
import { attributeSystem } from '../../src/retarget/disk/access/attributes.ts';
import { childScript } from '../support/child-script.ts';
import { libraryOn, type Library } from '../support/library.ts';
import { describeStores, type StoreEngine } from '../support/stores.ts';
import { writeFiles } from '../support/temp.ts';
import { uses } from '../support/users.ts';
import { apply, outcomes, plan, planCollect, planMove, prefix, snapshot, undo } from './helpers.ts';
import { fullDiskAtRename, intercepted } from './interception.ts';

const [OWNER, COLLEAGUE, STRANGER] = [41001, 41002, 41003];
const RULE = prefix('P:\\maps', 'P:\\new');
const scene = uses('P:\\maps\\wood.jpg');
// Other users can reach it, and it is not in memory, where older kernels keep no attributes.
const ON_DISK = '/var/tmp/scenetrace-access-';

function canTest(): boolean {
  if (process.platform !== 'linux' || process.getuid?.() !== 0) return false;
  const folder = fs.mkdtempSync(ON_DISK);
  const works = (tool: string, ...args: string[]) =>
    spawnSync(tool, [...args, folder]).status === 0;
  const result = works('setfacl', '-m', `u:${OWNER}:r`) && works('setfattr', '-n', 'user.a');
  fs.rmdirSync(folder);
  return result;
}
const isPossible = canTest();
if (!isPossible) {
  console.warn('The tests of access lists are skipped: they need root on Linux, acl and attr.');
}

async function libraryOf(engine: StoreEngine) {
  const folder = fs.realpathSync(fs.mkdtempSync(ON_DISK));
  writeFiles(folder, {
    'a.max': scene,
    'b.max': scene,
    'maps/wood.jpg': 'wood',
    'p.mxp': '[Directories]\n',
  });
  const run = (tool: string, ...args: string[]) =>
    execFileSync(tool, args, { cwd: folder, encoding: 'utf8' });
  run('chmod', '-R', 'a+rX', '.');
  const library = libraryOn(await engine.create(), folder);
  onTestFinished(async () => (await library.close(), fs.rmSync(folder, { recursive: true })));
  await library.index({ settings: { mappings: [parseMapping(`P:\\=${folder}`)] } });
  /** As the system's own tools print it, without the file's name. */
  const access = (name: string) =>
    (run('getfacl', '-n', name) + run('getfattr', '-d', '-m', '-', '-e', 'hex', name)).replace(
      /^# file.*\n/gm,
      '',
    );
  return { library, run, access };
}

async function asUser(library: Library, uid: number): Promise<Library> {
  const script = new URL('other-user-child.ts', import.meta.url);
  const child = fork(childScript(script), [library.store.location, String(uid)], { execArgv: [] });
  const exited = once(child, 'exit');
  onTestFinished(async () => void (child.kill(), await exited));
  const answer = async () => (await Promise.race([once(child, 'message'), exited]))[0];
  expect(await answer()).toBe('ready');
  return {
    ...library,
    async query(source, variables) {
      child.send({ source, variables });
      const { data, errors } = await answer();
      expect(errors).toBeUndefined();
      return data;
    },
  };
}

/** Stands for a disk on which no attribute can be set. */
async function withoutSetting() {
  const denied = Object.assign(new Error('ENOTSUP'), { code: 'ENOTSUP', syscall: 'setxattr' });
  const spy = vi.spyOn(await attributeSystem(), 'write').mockRejectedValue(denied);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe.runIf(isPossible)('who may open a file', () => {
  describeStores('a rewritten or moved file', (engine) => {
    it("is reached through new folders that belong to their parent's owner", async () => {
      const { library, run } = await libraryOf(engine);
      run('chown', `${OWNER}:${STRANGER}`, '.');
      await apply(library, await planMove(library, 'wood.jpg', 'P:\\new\\deep\\'));
      for (const folder of ['new', 'new/deep'])
        expect(fs.statSync(`${library.folder}/${folder}`)).toMatchObject({
          uid: OWNER,
          gid: STRANGER,
        });
    });

    it("keeps its own access, and gets none of its folder's, also on undo and rollback", async () => {
      const { library, run, access } = await libraryOf(engine);
      run('chown', `${OWNER}:${STRANGER}`, 'a.max', 'maps/wood.jpg');
      run('chmod', '640', 'a.max', 'b.max', 'maps/wood.jpg');
      run('setfacl', '-m', `u:${COLLEAGUE}:rw`, 'a.max', 'maps/wood.jpg');
      run('setfattr', '-n', 'user.ünïcode', '-v', '0xff00c8', 'a.max', 'maps/wood.jpg');
      run('setfattr', '-n', 'user.empty', 'a.max');
      run('setfacl', '-d', '-m', `u:${STRANGER}:rwx`, '.', 'maps');
      const all = (texture = 'maps/wood.jpg') => ['a.max', 'b.max', texture].map(access);
      const before = all();

      const edited = await apply(library, await plan(library, RULE));
      expect([edited.state, all()]).toEqual(['APPLIED', before]);
      expect([(await undo(library, edited)).state, all()]).toEqual(['UNDONE', before]);

      const move = await planMove(library, 'wood.jpg', 'P:\\new\\oak.jpg');
      const failed = await intercepted(library, fullDiskAtRename(3), () => apply(library, move));
      expect([failed.state, all()]).toEqual(['FAILED', before]);
      expect([(await apply(library, move)).state, all('new/oak.jpg')]).toEqual(['APPLIED', before]);
      expect([(await undo(library, move)).state, all()]).toEqual(['UNDONE', before]);
    });

    it('is refused to a colleague who could write it but not leave it to its owner', async () => {
      const { library, run, access } = await libraryOf(engine);
      run('chown', '-R', `${OWNER}:${OWNER}`, '.');
      run('chown', `${COLLEAGUE}:${COLLEAGUE}`, 'b.max');
      run('chmod', '600', 'a.max', 'b.max');
      run('setfacl', '-R', '-m', `u:${COLLEAGUE}:rwX,u:${OWNER}:rwX`, '.');
      run('setfattr', '-n', 'user.note', '-v', 'mine', 'b.max');
      const both = () => ['a.max', 'b.max'].map(access);
      const [before, files] = [both(), snapshot(library.folder)];
      const colleague = await asUser(library, COLLEAGUE);
      const refused = { outcome: 'REFUSED', reason: expect.stringMatching(/not keep its owner/) };

      const planned = await plan(colleague, RULE);
      expect(planned.changes).toMatchObject([refused, { outcome: 'PENDING' }]);
      expect(outcomes(await apply(colleague, planned))).toEqual(['REFUSED', 'DONE']);
      expect(both()).toEqual(before);
      expect((await undo(colleague, planned)).state).toBe('UNDONE');
      const move = await planMove(colleague, 'wood.jpg', 'oak.jpg');
      expect(move.refusal).toMatch(/not keep its owner/);

      // Another's plan, and another's undo.
      const roots = () => plan(library, RULE, { scenes: ['a.max'] });
      expect(await apply(colleague, await roots())).toMatchObject({
        state: 'FAILED',
        changes: [refused],
      });
      const applied = await apply(library, await roots());
      expect((await undo(colleague, applied)).changes).toMatchObject([refused]);
      await undo(library, applied);
      expect([both(), snapshot(library.folder)]).toEqual([before, files]);

      const collected = await apply(colleague, await planCollect(colleague, 'a.max', 'P:\\send'));
      expect(collected.state).toBe('APPLIED');
      expect(fs.statSync(`${library.folder}/send/a.max`).uid).toBe(COLLEAGUE);
    });

    it('is refused only where the copy would differ, and tried once for many files', async () => {
      const { library, run } = await libraryOf(engine);
      run('chown', `${OWNER}`, 'a.max', 'b.max');
      const setting = await withoutSetting();
      const opened: string[] = [];
      const planned = await intercepted(
        library,
        (step) => void opened.push(step),
        () => plan(library, RULE),
      );
      expect(opened.filter((step) => step === 'rmdir')).toHaveLength(1);
      expect((await apply(library, planned)).state).toBe('APPLIED');
      await undo(library, planned);
      expect(setting).not.toHaveBeenCalled();

      run('setfacl', '-m', `u:${COLLEAGUE}:r`, 'a.max');
      run('setfattr', '-n', 'user.note', 'b.max');
      expect((await plan(library, RULE)).changes.map(({ reason }: any) => reason)).toEqual([
        'The file would not keep its access list.',
        'The file would not keep its attribute user.note.',
      ]);
    });

    it("is refused in a move's plan where the new folder's list cannot be taken off", async () => {
      const { library, run } = await libraryOf(engine);
      writeFiles(library.folder, { 'c.max': uses('wood.jpg') });
      run('chown', `${OWNER}`, 'maps/wood.jpg', 'c.max');
      await library.index();
      run('mkdir', 'open');
      run('setfacl', '-d', '-m', `u:${STRANGER}:rwx`, 'open');
      await withoutSetting();
      expect((await planMove(library, 'c.max', 'P:\\open\\')).refusal).toMatch(/access list/);
      // It stays the same file, and so keeps what it has.
      expect((await planMove(library, 'wood.jpg', 'P:\\open\\oak.jpg')).refusal).toBeNull();
    });

    it('is not tried out for a caller who may not write', async () => {
      const { library, run } = await libraryOf(engine);
      run('chown', `${OWNER}`, 'a.max');
      fs.utimesSync(library.folder, 1, 1);
      const source =
        'mutation { planRetarget(input: { rule: { stripPath: true } }) { counts { pending } } }';
      const { data } = await executeLocally(
        library,
        { name: null, writeRefusal: WRITES_OFF },
        source,
      );
      expect(data).toEqual({ planRetarget: { counts: { pending: 2 } } });
      expect(fs.statSync(library.folder).mtimeMs).toBe(1000);
    });
  });
});
