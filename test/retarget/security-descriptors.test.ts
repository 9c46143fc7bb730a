import fs from 'node:fs/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { accessOf, giveAccess } from '../../src/retarget/disk/access/access.ts';
import { attributeSystem } from '../../src/retarget/disk/access/attributes.ts';
import {
  securityDescriptors,
  type SecurityCalls,
} from '../../src/retarget/disk/access/security-descriptors.ts';
import { Failure, Refusal } from '../../src/retarget/types.ts';
import { tempFolder } from '../support/temp.ts';

const [OWNER, DACL] = [1, 4];
const [ANNA, BOB] = [1001, 1002];
const [AUTO_INHERITED, PROTECTED] = [0x400, 0x1000];

const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
/** S-1-5-`user`. */
const sid = (user: number) =>
  Buffer.concat([Buffer.from([1, 1, 0, 0, 0, 0, 0, 5]), words(user, 0)]);
const owner = (user: number) =>
  Buffer.concat([words(1, 0x8000, 20, 0, 0, 0, 0, 0, 0, 0), sid(user)]);

/** Full control for each of the users; null for no list at all. */
function list(users: number[] | null, control = 0, spare = 0) {
  const head = words(1, 0x8004 | control, 0, 0, 0, 0, 0, 0, users ? 20 : 0, 0);
  if (!users) return head;
  const entries = users.flatMap((user) => [words(0, 20, 0x01ff, 0x1f), sid(user)]);
  const size = 8 + 20 * users.length + spare;
  return Buffer.concat([head, words(2, size, users.length, 0), ...entries, Buffer.alloc(spare, 7)]);
}

type Security = Record<number, Buffer>;

/** Gives a copy the original's access, through a stand-in for Windows. Gives what was set. */
async function carry(original: Security, copy: Security, overrides: Partial<SecurityCalls> = {}) {
  const folder = tempFolder({ original: '', copy: '' });
  const files = { [`${folder}/original`]: original, [`${folder}/copy`]: copy };
  const set: number[] = [];
  const windows = securityDescriptors({
    get: (path, part, descriptor, needed) => (
      needed.writeUInt32LE(files[path]![part]!.copy(descriptor)),
      null
    ),
    set(path, part, descriptor) {
      const [kept, control] = [Buffer.from(descriptor), descriptor.readUInt16LE(2)];
      kept.writeUInt16LE(control & ~(control & 0x100 ? 0x100 : AUTO_INHERITED), 2);
      files[path]![part] = kept;
      return (set.push(part), null);
    },
    ...overrides,
  });
  const system = await attributeSystem();
  const spies = (['read', 'write', 'areEqual'] as const).map((name) =>
    vi.spyOn(system, name).mockImplementation(windows[name] as any),
  );
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  const file = await fs.open(`${folder}/copy`, 'r+');
  onTestFinished(() => file.close());
  const access = await accessOf(`${folder}/original`, await fs.stat(`${folder}/original`));
  await giveAccess(file, `${folder}/copy`, access);
  return set;
}

describe('access on Windows, with a stand-in for its calls', () => {
  const annas = () => ({ [OWNER]: owner(ANNA), [DACL]: list([ANNA, BOB], AUTO_INHERITED) });
  const bobs = () => ({ [OWNER]: owner(BOB), [DACL]: list([BOB]) });

  it('sets the owner and then the list, which still follows its folder', async () => {
    const copy = bobs();
    expect(await carry(annas(), copy)).toEqual([OWNER, DACL]);
    expect(copy).toEqual(annas());
  });

  it('sets nothing where the copy has the same anyway', async () => {
    expect(await carry(annas(), { ...annas(), [DACL]: list([ANNA, BOB], 0, 12) })).toEqual([]);
  });

  it.each([
    ['a protected list from an open one', list([ANNA], PROTECTED), list([ANNA])],
    ['an empty list from none', list([]), list(null)],
    ['one order of entries from another', list([ANNA, BOB]), list([BOB, ANNA])],
  ])('tells %s', async (_, a, b) => {
    expect(await carry({ ...annas(), [DACL]: a }, { ...annas(), [DACL]: b })).toEqual([DACL]);
  });

  it.each([1307, 5, null])('refuses where setting gives %s and changes nothing', async (error) => {
    const carried = carry(annas(), bobs(), { set: () => error });
    await expect(carried).rejects.toThrow(/would not keep its owner and access list/);
  });

  it('goes ahead on a disk without security', async () => {
    expect(await carry({}, {}, { get: () => 50 })).toEqual([]);
  });

  it.each([5, 0, null])('refuses where reading gives %s and no descriptor', async (error) => {
    await expect(carry(annas(), bobs(), { get: () => error })).rejects.toThrow(Refusal);
  });

  it('fails, to be tried again, where the network does', async () => {
    await expect(carry(annas(), bobs(), { set: () => 64 })).rejects.toThrow(Failure);
  });
});
