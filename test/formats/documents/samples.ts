/** A small file of each text format that loads `first` and `second`, as the format spells them. */
export const SAMPLES: Record<string, (first: string, second: string) => string> = {
  obj: (a, b) => `# by hand\nmtllib ${a}\nv 0 0.5 1\nshadow_obj ${b}\nf 1 1 1\n`,
  mtl: (a, b) => `newmtl m\nKd 1 0.5 1\nmap_Kd -s 1 1 1 ${a}\nbump ${b} # fine\nmap_d ${a}\n`,
  mtlx: (a, b) =>
    `<?xml version="1.0"?>\n<materialx>\n<xi:include href='${a}'/>\n` +
    `<image><input name="file" type="filename" value="${b}"/></image>\n</materialx>\n`,
  vrmat: (a, b) =>
    `<vrmat>\n<parameter name="file"><value>${a}</value></parameter>\n` +
    `<parameter name="ies_file"><value>\n  ${b}\n</value></parameter>\n</vrmat>\n`,
  usda: (a, b) => `#usda 1.0\n(\n  subLayers = [@${a}@]\n)\ndef "a" {\n  asset f = @@@${b}@@@\n}\n`,
  vrscene: (a, b) => `#include "${a}"\nBitmapBuffer b@1 {\n  gamma=2.2;\n  file="${b}";\n}\n`,
  ass: (a, b) => `### by hand\ninclude "${a}"\nimage\n{\n name i\n filename "${b}"\n}\n`,
  gltf: (a, b) => `{\n"buffers": [{"uri": "${a}"}],\n"images": [{"name": "i", "uri": "${b}"}]\n}\n`,
  osl: (a, b) => `#include "${a}"\n#include <${b}>\nshader s(output color c = 0) {}\n`,
  ifl: (a, b) => `; frames\n${a} 2\n"${b}" ; last\n`,
};

const u64 = (...numbers: number[]) => Buffer.from(new BigUint64Array(numbers.map(BigInt)).buffer);
const u32 = (...numbers: number[]) => Buffer.from(new Uint32Array(numbers).buffer);
const text = (value: string) => Buffer.from(value, 'latin1');

/** A binary USD layer with only its table of strings. */
export function crate(block: Buffer, size: number, minorVersion = 8): Buffer {
  const tokens =
    minorVersion < 4
      ? [u64(2, size), block]
      : [u64(2, size, block.length + 1), Buffer.of(0), block];
  const section = Buffer.concat(tokens);
  const header = [
    text('PXR-USDC'),
    Buffer.of(0, minorVersion, 0, 0, 0, 0, 0, 0),
    u64(24 + section.length),
  ];
  const contents = [u64(1), text('TOKENS'.padEnd(16, '\0')), u64(24, section.length)];
  return Buffer.concat([...header, section, ...contents]);
}

/** Holds `tex/wood.png` and `tex/wool.png`, the second mostly as matches. */
export const CRATE = crate(text('\xd3tex/wood.png\0\x0d\0\x10l\x0d\0\x10\0'), 26);

export function usdz(members: Record<string, Buffer>, method = 0): Buffer {
  const parts = Object.entries(members).flatMap(([name, data]) => {
    const header = Buffer.alloc(30);
    header.write('PK\x03\x04');
    header.writeUInt16LE(method, 8);
    header.writeUInt32LE(data.length, 18);
    header.writeUInt16LE(name.length, 26);
    return [header, text(name), data];
  });
  return Buffer.concat([...parts, text('PK\x01\x02')]);
}

export function glb(json: string): Buffer {
  const body = Buffer.from(json);
  return Buffer.concat([
    text('glTF'),
    u32(2, 32 + body.length, body.length),
    text('JSON'),
    body,
    u32(4),
    text('BIN\0"{{{'),
  ]);
}

/** A record with an array, and in it a record with a string. */
export function fbx(version: number, array: Buffer, name: string): Buffer {
  const numbers = version >= 7500 ? u64 : u32;
  const empty = Buffer.concat([numbers(0, 0, 0), Buffer.of(0)]);
  const data = Buffer.concat([text('i'), u32(array.length / 4, 0, array.length), array]);
  const string = Buffer.concat([
    text('I'),
    u32(7),
    text('S'),
    u32(Buffer.byteLength(name)),
    Buffer.from(name),
  ]);
  const childEnd = 27 + 2 * (empty.length + 1) + data.length + string.length;
  return Buffer.concat([
    ...[text('Kaydara FBX Binary  \0\x1a\0'), u32(version)],
    ...[numbers(childEnd + empty.length, 1, data.length), text('\x01A'), data],
    ...[numbers(childEnd, 2, string.length), text('\x01B'), string, empty, empty, text('footer')],
  ]);
}
