import { fileNamesIn } from '../file-names.ts';
import { MAX_PATH_LENGTH } from '../text-file.ts';

/**
 * For renderers whose files do not give a parameter's type. Plug-ins bring parameters of their own,
 * so it is told from the name and the value.
 */
export function isFileParameter(name: string, value: string): boolean {
  if (/^file_?(?:name)?$/i.test(name)) return true;
  if (!/(?<!pro)file|path$|config$|^(?:dso|lut)$/i.test(name) || /search|include/i.test(name)) {
    return false;
  }
  const end = value.slice(-MAX_PATH_LENGTH).trimEnd();
  return fileNamesIn(end).some((found) => end.endsWith(found));
}
