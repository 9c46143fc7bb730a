import iconv from 'iconv-lite';
import type { Problem } from '../../maxfile/problem.ts';
import type { SourceFile } from '../format.ts';
import { assumedCodePage, readText } from '../text-file.ts';
import { describePackage } from './description.ts';
import type { PackageFacts } from './facts.ts';
import { children, parseXml } from './xml.ts';

const MAX_PACKAGE_MIB = 1;
const MAX_FAULTS = 50;

/** A `PackageContents.xml`. One that cannot be understood is still a package, an invalid one. */
export async function readPackage(file: SourceFile): Promise<PackageFacts> {
  const invalid = (problem: Problem) => ({
    description: null,
    components: [],
    problems: [problem],
  });
  const decoded = await readXmlText(file);
  if ('code' in decoded) return invalid(decoded);
  const parsed = parseXml(decoded.text);
  if ('code' in parsed) return invalid(parsed);
  const [root] = children(parsed.document, 'ApplicationPackage');
  if (!root) return invalid(fault('The root element is not ApplicationPackage.'));

  const { fields, components, faults } = describePackage(root);
  return {
    description: fields,
    components,
    problems: [
      ...faults.slice(0, MAX_FAULTS).map(fault),
      ...(decoded.assumed ? [assumedCodePage(file.path)] : []),
    ],
  };
}

function fault(message: string): Problem {
  return { code: 'PACKAGE_INVALID', message };
}

/** A declared code page counts only where the bytes are not Unicode: editors leave it untrue. */
async function readXmlText(file: SourceFile) {
  const decoded = await readText(file, MAX_PACKAGE_MIB);
  if ('code' in decoded || decoded.encoding.startsWith('utf')) return decoded;
  const declared = /^\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w-]+)/i.exec(decoded.text)?.[1];
  if (!declared || /^(utf|ucs|unicode)/i.test(declared) || !iconv.encodingExists(declared))
    return decoded;
  return readText({ ...file, codePage: declared }, MAX_PACKAGE_MIB);
}
