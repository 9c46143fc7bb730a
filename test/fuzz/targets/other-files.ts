import * as headers from '../../formats/image/headers.ts';
import type { Target } from '../harness/target.ts';
import { mutateBytes } from '../mutate/bytes.ts';
import { mutateText, saved } from '../mutate/text.ts';
import { checkReading, type Files } from './reading.ts';

const IMAGES: [string, Buffer][] = [
  ['png', headers.png(8, 2, { gAMA: 4, tRNS: 6 })],
  ['jpg', headers.jpeg({ before: [headers.jpegSegment(0xe1, Buffer.alloc(9))] })],
  ['tga', headers.tga(2, 32, 8)],
  ['bmp', headers.bmp({ size: 56, bits: 32, compression: 3, masks: [255, 65280, 0, 0] })],
  ['bmp', headers.bmp({ size: 12 })],
  ['tif', headers.tiff({ 258: [8, 8, 8, 8], 277: [4], 338: [2], 339: [3] })],
  ['tif', headers.tiff({ 258: [8, 8, 8, 8, 8], 262: [5] }, { big: true, order: 'MM' })],
  ['dds', headers.dds(4, 'DXT5')],
  ['dds', headers.dx10(98, 1)],
  ['exr', headers.exr({ A: 1, B: 1, Z: 2 })],
  ['hdr', headers.hdr()],
  ['psd', headers.psd({ channels: 5, resources: headers.psdChannelKinds(2, 0) })],
];

const SCRIPT = String.raw`-- tools
fileIn "lib\\a.ms" quiet:true
include "$scripts/b.ms" /* fileIn "no.ms" */
fn load p = ( fileIn (p + "c.ms"); fileIn (@"P:\tools\d.ms"); $box/* )
execute "fileIn \"e\x41.ms\""
`;

export const PACKAGE = `<?xml version="1.0" encoding="windows-1252"?>
<ApplicationPackage AutodeskProduct="3ds Max" ProductType="Application" Name="A &amp; B&#233;"
  AppVersion="1.2.3" UpgradeCode="{12345678-1234-1234-1234-123456789abc}">
  <CompanyDetails Name="Studio"/><!-- parts -->
  <Components Description="post-start-up scripts parts">
    <RuntimeRequirements OS="Win64" Platform="3ds Max" SeriesMin="2022" SeriesMax="2026.1"/>
    <ComponentEntry AppName="One" Version="1" ModuleName="./a.ms"/>
    <ComponentEntry ModuleName="./*a*.m?"></ComponentEntry>
  </Components>
</ApplicationPackage>`;

const SCRIPT_WORDS = ['fileIn ', 'include ', '@"', '\\x', '"a.ms"', '\\\n'];
const XML_WORDS = [
  ...['<a>', '</a>', '<a/>', '<![CDATA[', ']]>', '<!--', '<?x ', '?>', ' x:y="1"', '&#x0;'],
  ...['<!DOCTYPE a [<!ELEMENT a (b)><!ATTLIST a b CDATA "c">]>', '<!DOCTYPE ', '<!NOTATION '],
  ...['<toString/>', '<__proto__ a="1"/>', '<Components/>', 'base64', 'hex', 'utf-7'],
];

export const otherFileTargets: Target<Files>[] = [
  {
    name: 'images',
    quickRuns: 300,
    make(random) {
      const [extension, bytes] = random.pick(IMAGES);
      return { [`a.${extension}`]: mutateBytes(random, bytes) };
    },
    check: checkReading,
  },
  {
    name: 'scripts',
    quickRuns: 200,
    make: (random) => ({ 'a.ms': saved(random, mutateText(random, SCRIPT, SCRIPT_WORDS)) }),
    check: checkReading,
  },
  {
    name: 'packages',
    quickRuns: 200,
    make: (random) => ({
      'PackageContents.xml': saved(random, mutateText(random, PACKAGE, XML_WORDS)),
    }),
    check: checkReading,
  },
];
