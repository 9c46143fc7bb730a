import { outlineFields } from '../../../model/contents/pack/pack.ts';
import { bytes, defineNode, integer, text, type Kind } from '../../../query/kind.ts';

/** By the scene's id. */
export const PackData = defineNode('PackData', { data: bytes() }, { large: true });

/** Apart from the data, which a search through all of these would have to pass over. */
export const PackOutline = defineNode('PackOutline', outlineFields, { large: true });

/** How many scenes have a shared node among their terms. It has that node's id. */
export const TermCount = defineNode('TermCount', { list: text(), scenes: integer() });

export const packTables: readonly Kind<unknown>[] = [PackData, PackOutline, TermCount];
