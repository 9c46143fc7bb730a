/** Goes up when readers find more in a file than before, so that the next index reads it again. */
export const READER_VERSION = 2;

export function isReadByCurrentReader({
  readerVersion,
}: {
  readerVersion: number | null;
}): boolean {
  return (readerVersion ?? 1) >= READER_VERSION;
}
