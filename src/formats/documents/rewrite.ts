import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { openFileSource, readUpTo } from '../../maxfile/compound/source.ts';
import { FormatError } from '../../maxfile/problem.ts';
import type { SourceFile } from '../format.ts';
import { standInProblem } from '../../maxfile/stand-in.ts';
import { Findings, type Site } from './findings.ts';
import { parse } from './read.ts';
import type { Syntax } from './syntax.ts';
import {
  codePageOf,
  declaredEncoding,
  HEAD_BYTES,
  isGzip,
  markLength,
  sniff,
} from './text-stream.ts';

const MAX_REWRITE_MIB = 64;

/** See `DocumentFormat.rewrite`. */
export async function rewriteText(
  file: SourceFile,
  changes: ReadonlyMap<string, string>,
  syntax: Syntax,
): Promise<Buffer> {
  const bytes = readWhole(file.path);
  const before = await parseWhole(bytes, file, syntax);
  const { text, encoding, sites } = before;
  checkOldPaths(sites, changes);

  const parts: string[] = [];
  let done = 0;
  const expected = sites.map((site) => {
    const path = changes.get(site.storedPath);
    if (path === undefined) return site.storedPath;
    const stored = withoutPrefix(site.slashesOnly ? path.replaceAll('\\', '/') : path, site);
    const spelled = site.spell?.(stored) ?? stored;
    if (iconv.decode(iconv.encode(spelled, encoding.name), encoding.name) !== spelled) {
      throw notWritable(path, `the file's encoding, ${encoding.name}, lacks one of its characters`);
    }
    if (encoding.assumed && /[^ -~]/.test(spelled.replace(lettersOf(site), ''))) {
      throw notWritable(
        path,
        "the file's code page is not known. Set it, or save the file as UTF-8",
      );
    }
    parts.push(text.slice(done, site.start), spelled);
    done = site.end;
    return stored;
  });
  const body = iconv.encode(parts.join('') + text.slice(done), encoding.name);
  const result = Buffer.concat([bytes.subarray(0, markLength(bytes)), body]);

  // Reading it again is the one test of what a syntax can hold.
  const after = await parseWhole(result, file, syntax).catch((error: unknown) => {
    if (error instanceof FormatError) return { sites: [] };
    throw error;
  });
  const wrong = sites.find(
    ({ role }, at) =>
      after.sites[at]?.storedPath !== expected[at] || after.sites[at]?.role !== role,
  );
  if (wrong || after.sites.length !== sites.length) {
    const path =
      (after.sites.length > 0 && changes.get(wrong?.storedPath ?? '')) ||
      [...changes.values()].slice(0, 3).join(' or ');
    throw notWritable(path, "the format's syntax cannot hold it");
  }
  return result;
}

function readWhole(path: string): Buffer {
  const source = openFileSource(path);
  try {
    if (source.size > MAX_REWRITE_MIB * 2 ** 20) {
      throw notRewritable(`It is larger than ${MAX_REWRITE_MIB} MiB.`);
    }
    return readUpTo(source, 0, source.size);
  } finally {
    source.close();
  }
}

async function parseWhole(bytes: Buffer, file: SourceFile, syntax: Syntax) {
  const standIn = standInProblem(bytes);
  if (standIn) throw notRewritable(standIn.message);
  if (isGzip(bytes)) throw notRewritable('It is compressed.');
  const head = sniff(bytes.subarray(0, HEAD_BYTES));
  if (head.text === null) throw notRewritable('It is binary.');
  if (!syntax.recognises(head.text)) throw notRewritable('It is not what its extension says.');

  const body = bytes.subarray(markLength(bytes));
  const isUnicode = head.encoding.name !== 'utf-8' || isUtf8(body);
  // Plain ASCII fits every encoding, so there only a declaration tells what new letters need.
  const declared = head.encoding.name === 'utf-8' && isAscii(bytes) && declaredEncoding(head.text);
  const encoding = declared || (isUnicode ? head.encoding : codePageOf(file, head.text));
  const text = iconv.decode(body, encoding.name, { stripBOM: false });
  if (!iconv.encode(text, encoding.name).equals(body)) {
    throw notRewritable(`Some of its bytes are not ${encoding.name}. Set its code page.`);
  }
  const found = new Findings({ keepSites: true });
  await parse(() => [text], syntax, found);
  if (found.problems[0]) throw notRewritable(found.problems[0].message);
  return { text, encoding, sites: (found.sites ?? []).sort((a, b) => a.start - b.start) };
}

function checkOldPaths(sites: Site[], changes: ReadonlyMap<string, string>): void {
  const meanings = new Map<string, string>();
  for (const { storedPath, prefix = '', places = [prefix + storedPath] } of sites) {
    if (!changes.has(storedPath)) continue;
    const meaning = places.join('\n');
    if ((meanings.get(storedPath) ?? meaning) !== meaning) {
      throw notRewritable(`${storedPath} stands for more than one file in it.`);
    }
    meanings.set(storedPath, meaning);
  }
  const absent = [...changes.keys()].find((path) => !meanings.has(path));
  if (absent === undefined) return;
  throw new FormatError('PATH_NOT_IN_DOCUMENT', `The file does not hold the path ${absent}.`);
}

function withoutPrefix(path: string, { prefix = '' }: Site): string {
  const [start, wanted] = [path.slice(0, prefix.length), prefix].map((text) =>
    text.replaceAll('\\', '/'),
  );
  if (start === wanted) return path.slice(prefix.length);
  throw notWritable(path, `the file puts ${prefix} before it`);
}

/** Whatever the real code page is, letters taken from the old path keep their bytes. */
function lettersOf({ storedPath }: Site): RegExp {
  return new RegExp(
    storedPath
      .match(/[^ -~]+/g)
      ?.sort((a, b) => b.length - a.length)
      .join('|') ?? '^',
    'g',
  );
}

function notRewritable(cause: string): FormatError {
  return new FormatError('NOT_REWRITABLE', `The file cannot be rewritten. ${cause}`);
}

function notWritable(path: string, cause: string): FormatError {
  return new FormatError('PATH_NOT_WRITABLE', `${path} cannot be written: ${cause}.`);
}
