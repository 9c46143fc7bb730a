/**
 * One block of LZ4, or null when it is damaged. The libraries for it are native, or do not check
 * their input.
 */
export function inflateLz4(block: Buffer, size: number): Buffer | null {
  // No byte of a block stands for more than 255.
  if (size > block.length * 255) return null;
  const output = Buffer.alloc(size);
  let [read, written] = [0, 0];
  const length = (start: number) => {
    let sum = start;
    for (let more = start === 15; more;) {
      const byte = block[read++] ?? 0;
      sum += byte;
      more = byte === 255;
    }
    return sum;
  };
  while (read < block.length) {
    const token = block[read++] ?? 0;
    const literals = length(token >> 4);
    if (read + literals > block.length || written + literals > size) return null;
    written += block.copy(output, written, read, (read += literals));
    if (read + 2 > block.length) break;
    const distance = block.readUInt16LE(read);
    read += 2;
    const end = written + length(token & 15) + 4;
    if (distance === 0 || distance > written || end > size) return null;
    // Byte by byte, since a match may overlap what it writes.
    for (; written < end; written++) output[written] = output[written - distance] ?? 0;
  }
  return written === size ? output : null;
}
