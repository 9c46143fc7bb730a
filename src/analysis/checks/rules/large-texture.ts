import { isImageName } from '../../../formats/image/index.ts';
import { quantity } from '../../../text/quantity.ts';
import type { Fault, Rule } from '../rule.ts';

export const largeTexture: Rule = {
  code: 'LARGE_TEXTURE',
  severity: 'ERROR',
  fix: 'Scale the image down, or save it in a smaller format.',
  applies: (policy) => (policy.maxTexturePixels ?? policy.maxTextureBytes) !== null,
  check({ path, size, facts, problems }, _, { maxTexturePixels: pixels, maxTextureBytes: bytes }) {
    if (!isImageName(path) || facts.placeholder) return [];
    const { width, height } = facts.fields;
    const faults: Fault[] = [];
    if (bytes !== null && size > bytes) {
      const message = `It has ${quantity(size, 'byte')}, and the limit is ${quantity(bytes, 'byte')}.`;
      faults.push({ subject: 'bytes', message });
    }
    if (pixels === null || problems.length > 0) return faults;
    if (!width || !height)
      faults.push({ subject: '', message: 'Its size in pixels is not known.' });
    else if (Math.max(width, height) > pixels) {
      const message = `It has ${width} x ${height} pixels, and the limit is ${pixels} a side.`;
      faults.push({ subject: `${width}x${height}`, message });
    }
    return faults;
  },
};
