import type { Summary } from '../../../maxfile/summary.ts';
import type { TotalsFact } from '../facts/contents.ts';

/** The labels are translated, so the order of the lines decides. */
export function extractTotals(summary: Summary | undefined): TotalsFact | null {
  const mesh = figures(summary?.meshTotals, 2);
  const scene = figures(summary?.sceneTotals, 7);
  if (mesh.length + scene.length === 0) return null;
  return {
    vertices: mesh[0] ?? null,
    faces: mesh[1] ?? null,
    geometry: scene[0] ?? null,
    shapes: scene[1] ?? null,
    lights: scene[2] ?? null,
    cameras: scene[3] ?? null,
    helpers: scene[4] ?? null,
    spaceWarps: scene[5] ?? null,
    total: scene[6] ?? null,
  };
}

/** With another count of lines than the known one, their order says nothing. */
function figures(lines: string[] | undefined, count: number): (number | null)[] {
  if (lines?.length !== count) return [];
  return lines.map((line) => {
    const figure = line.slice(Math.max(line.lastIndexOf(':'), line.lastIndexOf('：')) + 1).trim();
    return /^\d{1,15}$/.test(figure) ? Number(figure) : null;
  });
}
