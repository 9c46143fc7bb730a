import { limitExceeded, limits } from '../../../../maxfile/limits.ts';
import { eachFileNameIn, folderNamesIn, isKnownExtension } from '../../../file-names.ts';
import { pathsInStrings } from '../../../script/strings.ts';
import type { AssetFact, MentionFact } from '../../facts/facts.ts';
import { comparable, fileName } from '../asset-paths.ts';

type Source = MentionFact['source'];

/** Numbers pass for short 8-bit text all the time, but seldom for a word. */
const WORD_AND_EXTENSION = /[\w\\/ -]{3}\.[a-z]\w*$|\.[a-z]{3,}$/i;
/** UTF-16 has few numbers that are no character, so those after a name seem to belong to it. */
const BEFORE_NUMBERS = /(\.[a-z\d]{2,16})(?=[\u0080-\uffff])/gi;

/** As a file dialog has it. It says nothing of any one file. */
const FILE_FILTER = /(?:^|[(;,] ?)\*\.\w+$/;

/** The distinct names that a scene mentions, each with the first source that gave it. */
export class MentionList {
  readonly list: MentionFact[] = [];
  private readonly seen = new Set<string>();
  private readonly searched = { value: new Set<string>(), found: new Set<string>() };
  private finds = 0;

  constructor(assets: readonly AssetFact[]) {
    for (const { storedPath, lastFoundPath } of assets) {
      this.seen.add(comparable(storedPath)).add(fileName(storedPath));
      if (lastFoundPath) this.seen.add(comparable(lastFoundPath));
    }
  }

  add(text: string, source: Source): void {
    this.countFind();
    const identity = comparable(text);
    if (this.seen.has(identity) || FILE_FILTER.test(text)) return;
    if (this.list.length === limits.mentions)
      throw limitExceeded('mentions of files', limits.mentions);
    this.seen.add(identity);
    this.list.push({ text, source });
  }

  search(text: string, source: Source, kind: 'value' | 'code' = 'value'): void {
    if (text.includes('.')) for (const name of eachFileNameIn(text, kind)) this.add(name, source);
    if (source === 'SCRIPT' && text.includes('"'))
      for (const path of pathsInStrings(text)) this.add(path, source);
  }

  /** For a value that was stored as text, and so may as well be a folder. */
  searchValue(text: string, source: Source): void {
    if (!/[./\\]/.test(text) || this.isRepeat('value', text)) return;
    this.search(text, source);
    for (const folder of folderNamesIn(text)) this.add(folder, source);
  }

  /** For what was only taken for text, in bytes of unknown layout. */
  searchFound(text: string, source: Source): void {
    this.countFind();
    if (this.isRepeat('found', text) || this.seen.has(comparable(text))) return;
    const ended = text.replace(BEFORE_NUMBERS, '$1\n');
    for (const name of eachFileNameIn(ended === text ? text : `${text}\n${ended}`)) {
      const extension = name.slice(name.lastIndexOf('.') + 1);
      const isKnown = extension.length > 2 && isKnownExtension(extension);
      if (isKnown || WORD_AND_EXTENSION.test(name)) this.add(name, source);
      else this.countFind();
    }
  }

  /** Copies of an object repeat all of its text. */
  private isRepeat(way: keyof MentionList['searched'], text: string): boolean {
    const texts = this.searched[way];
    return texts.size === texts.add(text).size;
  }

  /** Repeats and false finds add nothing to the list, but take time too. */
  private countFind(): void {
    if (++this.finds > limits.foundTexts)
      throw limitExceeded('texts with an extension', limits.foundTexts);
  }
}
