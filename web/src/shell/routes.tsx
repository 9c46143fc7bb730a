import { Component, useEffect, useRef, type ComponentType, type ReactNode } from 'react';
import { href, useAddress } from '../address.ts';
import { FilePage } from '../pages/file/file-page.tsx';
import { MostUsedPage } from '../pages/overview/most-used.tsx';
import { OverviewPage } from '../pages/overview/overview-page.tsx';
import { ProblemsPage } from '../pages/problems/problems-page.tsx';
import { JournalPage } from '../pages/retarget/journal-page.tsx';
import { PlanPage } from '../pages/retarget/plan-page.tsx';
import { RetargetPage } from '../pages/retarget/retarget-page.tsx';
import { ScenesPage } from '../pages/search/scenes-page.tsx';
import { SearchPage } from '../pages/search/search-page.tsx';
import { CheckOutsPage } from '../pages/check-outs/check-outs-page.tsx';
import { PluginsPage } from '../pages/plugins/plugins-page.tsx';
import { Page } from '../ui/page.tsx';
import { Failure } from '../ui/states.tsx';

const PAGES = new Map<string, ComponentType>([
  ['/', OverviewPage],
  ['/most-used', MostUsedPage],
  ['/search', SearchPage],
  ['/scenes', ScenesPage],
  ['/file', FilePage],
  ['/problems', ProblemsPage],
  ['/retarget', RetargetPage],
  ['/plan', PlanPage],
  ['/journal', JournalPage],
  ['/check-outs', CheckOutsPage],
  ['/plugins', PluginsPage],
]);

export function Routes() {
  const { page, parameters } = useAddress();
  const Content = PAGES.get(page) ?? NoSuchPage;
  const subject = JSON.stringify([page, parameters.path, parameters.id]);
  const main = useRef<HTMLElement>(null);
  // As after a page load, the keyboard and screen readers start at the new content.
  useEffect(() => main.current?.focus(), [subject]);
  return (
    <main key={subject} ref={main} tabIndex={-1}>
      <Boundary>
        <Content />
      </Boundary>
    </main>
  );
}

function NoSuchPage() {
  return <Page title="No such page" lead={<a href={href('/')}>Go to the overview</a>} />;
}

class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    const { error } = this.state;
    return error ? (
      <Failure error={error} title="This page could not be shown" />
    ) : (
      this.props.children
    );
  }
}
