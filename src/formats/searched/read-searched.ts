import { extensionOf } from '../../text/extension.ts';
import type { DocumentFacts } from '../document.ts';
import { parseOrSearch, readDocument, type OpenDocument } from '../documents/read.ts';
import { nameSearch, namesInText } from '../documents/search-text.ts';
import type { Syntax } from '../documents/syntax.ts';
import { isKnownExtension } from '../file-names.ts';
import type { SourceFile } from '../format.ts';

/** Scenes in text are full of `node.attribute`, so an unknown extension needs a path before it. */
const sceneText: Syntax = {
  recognises: () => true,
  parser: (found) =>
    nameSearch((text) => {
      for (const name of namesInText(text, 'value')) {
        const isPath = /[\\/]/.test(name) && /\.[a-z\d]{3,}$/.test(name);
        if (isPath || isKnownExtension(extensionOf(name))) found.name(name);
      }
    }),
};

/** YAML, where a colour table's name may stand unquoted before a bracket. */
const colorConfiguration: Syntax = {
  recognises: () => true,
  parser: (found) =>
    nameSearch((text) => found.search(text.replace(/[}\]](?=[\s,}\]]|$)|: /g, '\n'))),
};

export function readSearched(file: SourceFile): Promise<DocumentFacts> {
  return readDocument(file, searchDocument);
}

export async function searchDocument(document: OpenDocument): Promise<void> {
  const isOcio = extensionOf(document.file.name) === 'ocio';
  await parseOrSearch(document, isOcio ? colorConfiguration : sceneText);
  document.found.fallShort('NAMES_ONLY');
}
