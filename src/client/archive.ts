import { ScenetraceError } from './errors.ts';

/** The part of Node's `fs/promises` that saving needs. A browser has no types for it. */
interface Files {
  open(
    path: string,
    flags: string,
  ): Promise<{ appendFile(bytes: Uint8Array): Promise<void>; close(): Promise<void> }>;
  link(from: string, to: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  lstat(path: string): Promise<unknown>;
  rm(path: string, options: { force: boolean }): Promise<void>;
}

type Open = () => Promise<ReadableStream<Uint8Array>>;

/** The same bytes, with `lost` to say what a broken connection throws. */
export function guarded(
  body: ReadableStream<Uint8Array>,
  lost: (cause: unknown) => never,
): ReadableStream<Uint8Array> {
  const reader = body.getReader();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await reader.read().catch(lost);
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: (reason) => reader.cancel(reason),
  });
}

/** The file gets its name only once it is whole, and never in place of another. */
export async function saveNew(path: string, open: Open): Promise<void> {
  // Asked for, not imported, so that the client stays fit for a browser.
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const fs = process?.getBuiltinModule?.('node:fs/promises') as Files | undefined;
  if (!fs) throw new ScenetraceError('BAD_USER_INPUT', 'Only Node can save to a path.');
  const checkFree = async () => {
    if (await fs.lstat(path).catch(() => null))
      throw new ScenetraceError('BAD_USER_INPUT', `${path} already exists.`);
  };

  await checkFree();
  const temporary = `${path}.${crypto.randomUUID().slice(0, 8)}.part`;
  const file = await fs.open(temporary, 'wx');
  try {
    await open()
      .then((body) => body.pipeTo(new WritableStream({ write: (bytes) => file.appendFile(bytes) })))
      .finally(() => file.close());
    // Unlike a rename, a link fails where the name is taken. Some disks have no links.
    await fs.link(temporary, path).catch(() => checkFree().then(() => fs.rename(temporary, path)));
  } finally {
    await fs.rm(temporary, { force: true });
  }
}
