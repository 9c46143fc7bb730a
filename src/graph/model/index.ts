import type { Kind } from '../query/kind.ts';
import { CheckOut } from './check-outs.ts';
import { ContentHash } from './content-hashes.ts';
import { contentKinds } from './contents/index.ts';
import { DocumentReference } from './documents.ts';
import { GraphEvent } from './events.ts';
import { DependsOn, File, Problem } from './files.ts';
import { Alias, Directory, Folder, SearchedDirectory } from './folders.ts';
import {
  DependencyChange,
  FileHistory,
  HistoryEntry,
  HistorySetting,
  ReferenceAge,
} from './history.ts';
import { jobKinds } from './jobs.ts';
import { Mention } from './mentions.ts';
import { Package, PackageComponent } from './packages.ts';
import { Reference, ResolvesTo, XRefScene } from './references.ts';
import { retargetKinds } from './retargets.ts';
import { Include } from './scripts.ts';

/** Every kind that a store holds, each after those that it links to. */
export const kinds: readonly Kind<unknown>[] = [
  Folder,
  Directory,
  Alias,
  SearchedDirectory,
  File,
  Problem,
  Reference,
  ResolvesTo,
  DependsOn,
  XRefScene,
  GraphEvent,
  ...contentKinds,
  ...retargetKinds,
  ...jobKinds,
  CheckOut,
  FileHistory,
  HistoryEntry,
  DependencyChange,
  ReferenceAge,
  HistorySetting,
  Include,
  Package,
  PackageComponent,
  DocumentReference,
  Mention,
  ContentHash,
];
