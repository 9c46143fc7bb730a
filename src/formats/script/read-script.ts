import type { Problem } from '../../maxfile/problem.ts';
import { endsPastAscii, fileNamesIn } from '../file-names.ts';
import type { SourceFile } from '../format.ts';
import { assumedCodePage, MAX_PATH_LENGTH, readText } from '../text-file.ts';
import { findCalls, type Call } from './calls.ts';
import { pathsInStrings } from './strings.ts';

const MAX_SCRIPT_MIB = 16;
const MAX_INCLUDES = 5000;
const LINES_SHOWN = 5;

export interface ScriptFileFacts {
  calls: Call[];
  /** Any text in it that looks like the name of a file or a folder. */
  names: string[];
  problems: Problem[];
}

/** The includes of a `.ms` or `.mcr` file. */
export async function readScript(file: SourceFile): Promise<ScriptFileFacts> {
  const decoded = await readText(file, MAX_SCRIPT_MIB);
  if ('code' in decoded) return { calls: [], names: [], problems: [decoded] };

  const found = findCalls(decoded.text, MAX_INCLUDES);
  const calls = found.calls.slice(0, MAX_INCLUDES).map(withoutImpossiblePath);
  const problems = [
    ...onLines(
      calls.filter(({ storedPath }) => storedPath === null),
      'COMPUTED_INCLUDES',
      'The script loads files whose paths are known only when it runs',
    ),
    ...onLines(
      calls.filter(({ strayEscape }) => strayEscape),
      'INCLUDE_ESCAPE',
      'A backslash in a path begins an escape such as \\t, so 3ds Max may not find the file. Write \\\\ or @"..."',
    ),
  ];
  if (found.cutAt !== null) {
    const message = `A string or comment that begins on line ${found.cutAt} never ends. Includes after it are unknown.`;
    problems.push({ code: 'SCRIPT_CUT_OFF', message });
  }
  if (found.calls.length > MAX_INCLUDES) {
    const message = `The script has more than ${MAX_INCLUDES} includes; the rest were not read.`;
    problems.push({ code: 'TOO_MANY_INCLUDES', message });
  }
  const names = [
    ...new Set([...fileNamesIn(decoded.text, 'code'), ...pathsInStrings(decoded.text)]),
  ];
  const isAffected =
    calls.some(({ storedPath }) => /[^ -~]/.test(storedPath ?? '')) || names.some(endsPastAscii);
  if (decoded.assumed && isAffected) {
    problems.push(assumedCodePage(file.path));
  }
  return { calls, names, problems };
}

/** Such a string is not the path itself: most often a quote went astray. */
function withoutImpossiblePath(call: Call): Call {
  const path = call.storedPath ?? '';
  const possible = path.trim() !== '' && path.length <= MAX_PATH_LENGTH && !path.includes('\n');
  return possible ? call : { ...call, storedPath: null };
}

function onLines(calls: readonly Call[], code: string, text: string): Problem[] {
  const lines = [...new Set(calls.map(({ line }) => line))];
  if (lines.length === 0) return [];
  const more = lines.length > LINES_SHOWN ? ` and ${lines.length - LINES_SHOWN} more` : '';
  const where = `line${lines.length > 1 ? 's' : ''} ${lines.slice(0, LINES_SHOWN).join(', ')}${more}`;
  return [{ code, message: `${text} (${where}).` }];
}
