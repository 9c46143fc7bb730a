import { extensionOf } from '../../text/extension.ts';
import type { DocumentFacts } from '../document.ts';
import { parseOrSearch, readDocument } from '../documents/read.ts';
import type { SourceFile } from '../format.ts';

/** Video, sound, light profiles, colour tables, fonts, volumes, caches and images. */
const NAMES_NOTHING = new Set(
  `avi mov mp4 m4v mkv webm mpg mpeg wmv flv mxf wav mp3 ogg aif aiff flac wma m4a aac
  ies ldt cube 3dl lut csp spi1d spi3d icc icm ttf otf ttc pfb woff woff2
  vdb nvdb aur f3d fxd prt bif tyc mc mcx pc2 mdd vrmap vrlmap vrpmap
  png jpg jpeg tif tiff tga bmp dds exr hdr hdri psd gif webp avif heic jp2 ktx ktx2 cin dpx rla rpf
  rgb sgi iff ico ptx tx rat rstexbin vrimg cxr`.split(/\s+/),
);

/** The same kinds under another extension: PNG, JPEG, GIF, EXR, RIFF, Ogg, MP4, OpenVDB. */
const MAGIC =
  /^(?:89504e47|ffd8ff|474946383[79]61|762f3101|52494646.{8}(?:57415645|41564920|57454250)|4f676753|.{8}66747970|20424456)/;

export async function readOther(file: SourceFile): Promise<DocumentFacts> {
  const namesNothing = NAMES_NOTHING.has(extensionOf(file.name));
  const facts = await readDocument(file, async (document) => {
    if (namesNothing || MAGIC.test(document.head.toString('hex', 0, 12))) return;
    await parseOrSearch(document);
  });
  // Not even the file that a Git LFS pointer stands for could use another.
  return namesNothing ? { ...facts, coverage: 'FOLLOWED' } : facts;
}
