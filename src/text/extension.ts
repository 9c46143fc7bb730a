import { fold } from './fold.ts';

/** Of a name, or of a path with forward slashes. Folded, without the dot; empty when there is none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? fold(path.slice(dot + 1)) : '';
}
