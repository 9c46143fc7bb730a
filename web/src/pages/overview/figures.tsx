import { href } from '../../address.ts';
import { bytes, count } from '../../format.ts';
import type { OverviewQuery } from '../../generated/views.ts';
import type { Tone } from '../../ui/badge.tsx';

export function Totals({ summary }: OverviewQuery) {
  const totals: [value: string, label: string, target: string][] = [
    [count(summary.sceneCount), 'Scenes', href('/scenes')],
    [count(summary.assetCount), 'Other files', href('/search', { only: 'assets' })],
    [count(summary.referenceCount), 'References', href('/search', { tab: 'paths' })],
    [bytes(summary.totalBytes), 'On disk', href('/search', { order: 'LARGEST' })],
  ];
  return (
    <div className="totals">
      {totals.map(([value, label, target]) => (
        <a key={label} href={target}>
          <b>{value}</b> {label}
        </a>
      ))}
    </div>
  );
}

export function Health({ summary, lacking, brokenItems, dangling, cycles }: OverviewQuery) {
  const unread = summary.unreadableSceneCount + summary.partialSceneCount;
  const figures: [tab: string, label: string, value: number, tone: Tone, detail: string][] = [
    [
      'missing',
      'Missing',
      lacking.totalCount + summary.missingDocumentReferenceCount,
      'bad',
      'no file at the path',
    ],
    ['fragile', 'Found elsewhere', summary.fragileReferenceCount, 'warn', 'only by search'],
    ['xref-items', 'Broken XRefs', brokenItems.totalCount, 'bad', 'source object gone'],
    ['cycles', 'Cycles', cycles.length, 'bad', 'scenes in a loop'],
    ['bones', 'Dangling bones', dangling.totalCount, 'warn', 'pointing at nothing'],
    [
      'unreadable',
      'Unreadable',
      unread,
      summary.unreadableSceneCount > 0 ? 'bad' : 'warn',
      'in whole or in part',
    ],
    ['unused', 'Unused', summary.notUsedAssetCount, 'info', bytes(summary.notUsedBytes)],
  ];
  // While anything is unread, no file counts as unused, and zero is no good news.
  const isUnsure = (tab: string) => tab === 'unused' && summary.caveats.length > 0;
  return (
    <section className="health" aria-label="Health">
      {figures.map(([tab, label, value, tone, detail]) => (
        <a
          key={tab}
          className={value > 0 || isUnsure(tab) ? tone : 'good'}
          href={href('/problems', { tab })}
        >
          <span>{label}</span> <b>{count(value)}</b>{' '}
          <small>{value > 0 ? detail : isUnsure(tab) ? 'none is sure' : 'none found'}</small>
        </a>
      ))}
    </section>
  );
}

/** Each bar is a share of the longest. */
export function Bars({ of }: { of: { label: string; value: number; href?: string }[] }) {
  const most = Math.max(1, ...of.map(({ value }) => value));
  return (
    <div className="bars">
      {of.map(({ label, value, href }) => (
        <a key={label} href={href}>
          <span>{label}</span>
          <i style={{ backgroundSize: `${(100 * value) / most}% 100%` }} />
          <b>{count(value)}</b>
        </a>
      ))}
    </div>
  );
}
