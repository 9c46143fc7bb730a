import { useMemo } from 'react';
import { adjust, useAddress, wholeNumber } from '../../address.ts';
import { useLoad } from '../../api/use-query.ts';
import { count, quantity } from '../../format.ts';
import { Choice, Filter, Toggle } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Caveats, Loaded } from '../../ui/states.tsx';
import { Drawing } from './drawing.tsx';
import { layOut, type Layout } from './layout.ts';
import { loadSide } from './load-side.ts';
import type { Direction, GraphFile, Side } from './side.ts';

type Middle = Omit<GraphFile, 'depth'>;

const MAX_DEPTH = 12;
const BREADTHS = { 6: '6 per depth', 10: '10 per depth', 20: '20 per depth', 40: '40 per depth' };

export function GraphView({ file, isScene }: { file: Middle; isScene: boolean }) {
  const { parameters } = useAddress();
  const directions: Direction[] = isScene ? ['users', 'dependencies'] : ['users'];
  const depthOf = (direction: Direction) =>
    wholeNumber(parameters[direction], 0, MAX_DEPTH) ?? (isScene ? 2 : 3);
  const breadth = wholeNumber(parameters.breadth, 6, 40) ?? 10;
  const questions = directions.map((direction) => ({
    direction,
    variables: {
      path: file.path,
      maxDepth: depthOf(direction),
      activeOnly: Boolean(parameters.active),
    },
  }));
  const answer = useLoad(JSON.stringify(questions), (signal) =>
    Promise.all(
      questions.map(({ direction, variables }) => loadSide(direction, variables, signal)),
    ),
  );
  return (
    <section className="card graph" aria-label="Graph">
      <div className="toolbar">
        {directions.map((direction) => (
          <Depth key={direction} direction={direction} depth={depthOf(direction)} />
        ))}
        <Choice name="breadth" label="Boxes per depth" options={BREADTHS} standard="10" />
        <Toggle name="active">Only what loads</Toggle>
        <Filter name="q" label="Find in the graph" />
      </div>
      <Loaded from={answer}>
        {(sides) => <Graph {...file} sides={sides} breadth={breadth} filter={parameters.q} />}
      </Loaded>
    </section>
  );
}

function Depth({ direction, depth }: { direction: Direction; depth: number }) {
  const step = (by: number) => () => adjust({ [direction]: depth + by });
  return (
    <span className="stepper">
      Depth of {direction}
      <button
        className="square"
        aria-label={`Fewer levels of ${direction}`}
        disabled={depth === 0}
        onClick={step(-1)}
      >
        <Icon name="minus" />
      </button>
      <b aria-live="polite">{depth}</b>
      <button
        className="square"
        aria-label={`More levels of ${direction}`}
        disabled={depth === MAX_DEPTH}
        onClick={step(1)}
      >
        <Icon name="plus" />
      </button>
    </span>
  );
}

function Graph({
  path,
  exists,
  missing,
  sides,
  breadth,
  filter,
}: Middle & { sides: Side[]; breadth: number; filter?: string }) {
  const layout = useMemo(
    () => layOut({ path, exists, missing, depth: 0 }, sides, breadth, filter),
    [path, exists, missing, sides, breadth, filter],
  );
  return (
    <>
      <Caveats
        of={sides.flatMap(({ caveats }) => caveats)}
        title="There may be more than is drawn"
      />
      <Drawing layout={layout} />
      <footer className="legend">
        {sides.map((side) => (
          <span key={side.direction}>{accountOf(side, layout)}</span>
        ))}
        <span className="key">
          <i /> needs <i className="weak" /> disabled or overlay
        </span>
      </footer>
    </>
  );
}

/** Says where each file of a side is, so that nothing is left out in silence. */
function accountOf(side: Side, { boxes }: Layout): string {
  const { direction, files, withinDepth, atAnyDepth } = side;
  const groups = boxes.filter(({ id, files }) => id.startsWith(direction) && files.length > 1);
  const grouped = groups.reduce((sum, group) => sum + group.files.length, 0);
  const parts: [number, string][] = [
    [files.length - grouped, 'shown'],
    [grouped, `in ${quantity(groups.length, 'group')}`],
    [withinDepth - files.length, 'not loaded'],
    [atAnyDepth - withinDepth, 'beyond this depth'],
  ];
  if (atAnyDepth === 0) return `No known ${direction}.`;
  const total =
    direction === 'users'
      ? quantity(atAnyDepth, 'user')
      : quantity(atAnyDepth, 'dependency', 'dependencies');
  const places = parts
    .filter(([number]) => number > 0)
    .map(([number, where]) => `${count(number)} ${where}`);
  return `${total}: ${places.join(', ')}.${side.hasAllLinks ? '' : ' Some links between them may be left out.'}`;
}
