import type { ComponentType } from 'react';
import { href, useAddress } from '../../address.ts';
import { useQuery } from '../../api/use-query.ts';
import { ProblemCountsDocument, type ProblemCountsQuery } from '../../generated/views.ts';
import { Page, Tabs } from '../../ui/page.tsx';
import { Caveats, Failure } from '../../ui/states.tsx';
import {
  BrokenItems,
  Cycles,
  DanglingBones,
  IndexNotes,
  MissingIncludes,
  UnreadScenes,
} from './lists.tsx';
import { FoundElsewhere, MissingFiles } from './paths.tsx';
import { UnusedFiles } from './unused.tsx';

type View = [
  name: string,
  label: string,
  Content: ComponentType,
  count: (data: ProblemCountsQuery) => number,
];

const VIEWS: [View, ...View[]] = [
  [
    'missing',
    'Missing',
    MissingFiles,
    ({ lacking, summary }) => lacking.totalCount + summary.missingDocumentReferenceCount,
  ],
  ['fragile', 'Found elsewhere', FoundElsewhere, ({ summary }) => summary.fragileReferenceCount],
  ['xref-items', 'Broken XRefs', BrokenItems, ({ brokenItems }) => brokenItems.totalCount],
  ['cycles', 'Cycles', Cycles, ({ cycles }) => cycles.length],
  ['bones', 'Dangling bones', DanglingBones, ({ dangling }) => dangling.totalCount],
  [
    'unreadable',
    'Unreadable',
    UnreadScenes,
    ({ summary }) => summary.unreadableSceneCount + summary.partialSceneCount,
  ],
  ['unused', 'Unused', UnusedFiles, ({ summary }) => summary.notUsedAssetCount],
  ['scripts', 'Scripts', MissingIncludes, ({ includes }) => includes.totalCount],
  ['notes', 'Index notes', IndexNotes, ({ problems }) => problems.totalCount],
];

export function ProblemsPage() {
  const { tab } = useAddress().parameters;
  const { data, error } = useQuery(ProblemCountsDocument, {});
  const [current, , Content] = VIEWS.find(([name]) => name === tab) ?? VIEWS[0];
  // These name the unread files themselves, or have a stronger warning of their own.
  const needsCaveats = !['unreadable', 'unused', 'notes'].includes(current);
  return (
    <Page title="Problems" lead="What would fail, or might, when a scene is opened.">
      <Tabs
        label="Kinds of problem"
        tabs={VIEWS.map(([name, label, , count]) => ({
          label,
          href: href('/problems', { tab: name }),
          current: name === current,
          count: data && count(data),
        }))}
      />
      <div className="stack">
        {error && (
          <Failure error={error} title="The counts and caveats could not be loaded" retry />
        )}
        {needsCaveats && <Caveats of={data?.summary.caveats ?? []} />}
        <Content />
      </div>
    </Page>
  );
}
