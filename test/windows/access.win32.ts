import { expect, it, onTestFinished, vi } from 'vitest';
import * as calls from '../../src/paths/windows/calls.ts';
import { attributeSystem } from '../../src/retarget/disk/access/attributes.ts';
import { isDeniedOnWindows } from '../../src/retarget/disk/access/rights.ts';
import { apply, plan, planMove, prefix, undo } from '../retarget/helpers.ts';
import { uses } from '../support/users.ts';
import { libraryAt } from './share.ts';

const SCENE = 'R:/job/shots/a.max';
const FILES = { 'job/shots/a.max': uses('R:\\job\\old\\wood.jpg'), 'job/tex/wood.jpg': 'wood' };
const RULE = prefix('R:\\job\\old', 'R:\\job\\tex');
const [FULL_CONTROL, READ, DELETE, ADD_FILE] = [0x1f01ff, 0x1200a9, 0x10000, 0x2];

/** A descriptor whose access list gives the file's owner these rights, and nobody else any. */
async function allowOnlyOwner(path: string, rights: number): Promise<void> {
  const system = await attributeSystem();
  const owner = (await system.read(path)).get('owner')!;
  const sid = owner.subarray(owner.readUInt32LE(4));
  const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
  const entry = Buffer.concat([words(0, 8 + sid.length, rights, rights >> 16), sid]);
  const head = words(1, 0x8004, 0, 0, 0, 0, 0, 0, 20, 0, 2, 8 + entry.length, 1, 0);
  await system.write(path, 'access list', Buffer.concat([head, entry]));
}

it('keeps an access list through a retarget and its undo', async () => {
  const library = await libraryAt('R:/job', FILES);
  const { read } = await attributeSystem();
  const usual = await read(SCENE);
  await allowOnlyOwner(SCENE, FULL_CONTROL);
  const own = await read(SCENE);
  expect(own.get('access list')).not.toEqual(usual.get('access list'));

  const retarget = await plan(library, RULE);
  expect((await apply(library, retarget)).state).toBe('APPLIED');
  expect(await read(SCENE)).toEqual(own);
  expect((await undo(library, retarget)).state).toBe('UNDONE');
  expect(await read(SCENE)).toEqual(own);
});

it('names the error where an access list cannot be read', async () => {
  await expect((await attributeSystem()).read('R:/none')).rejects.toThrow('Windows error 2');
});

// Wine denies nothing to root.
it.skipIf(process.env.USERNAME === 'root')(
  'asks Windows whether a file may be changed',
  async () => {
    await libraryAt('R:/job', FILES);
    expect(await isDeniedOnWindows(SCENE, 'changeFile')).toBe(false);
    await allowOnlyOwner(SCENE, READ);
    onTestFinished(() => allowOnlyOwner(SCENE, FULL_CONTROL));
    expect(await isDeniedOnWindows(SCENE, 'changeFile')).toBe(true);
  },
);

/** A stand-in for an access list that denies one right and leaves the read-only attribute clear. */
function deny(denied: string, right: number): void {
  const call = calls.callWindowsInThread;
  const spy = vi.spyOn(calls, 'callWindowsInThread').mockImplementation(async (...args) => {
    const [, name, path, rights] = args;
    const isIt = name === 'CreateFileW' && calls.widePath(denied).equals(path as Buffer);
    return isIt && Number(rights) & right ? { value: -1, error: 5 } : call(...args);
  });
  onTestFinished(() => spy.mockRestore());
}

it('refuses in the plan a scene that may not be replaced', async () => {
  const library = await libraryAt('R:/job', FILES);
  deny(SCENE, DELETE);
  const { changes } = await plan(library, RULE);
  expect(changes).toMatchObject([{ outcome: 'REFUSED', reason: 'The file is read-only.' }]);
});

it('refuses in the plan a file in a folder that takes only new folders', async () => {
  const library = await libraryAt('R:/job', FILES);
  deny('R:/job/shots', ADD_FILE);
  const reason = 'The folder R:/job/shots is read-only.';
  expect((await plan(library, RULE)).changes).toMatchObject([{ outcome: 'REFUSED', reason }]);
  const refusalOf = async (to: string) =>
    (await planMove(library, 'R:/job/tex/wood.jpg', to, true)).refusal;
  expect(await refusalOf('R:/job/shots/')).toContain(reason);
  expect(await refusalOf('R:/job/shots/new/')).toBeNull();
});
