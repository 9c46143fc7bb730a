import { textFormat } from '../documents/text-format.ts';

/** Shaders in source, which share the C preprocessor. */
export const shaderFormat = textFormat(
  'osl oslinclude fx fxh hlsl hlsli glsl glslinc vert frag cg cgfx cgh cginc'.split(' '),
  async () => (await import('./syntax.ts')).shaderSyntax,
);
