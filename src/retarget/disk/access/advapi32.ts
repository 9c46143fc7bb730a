import { callWindows, openLibrary, widePath } from '../../../paths/windows/calls.ts';
import type { SecurityCalls } from './security-descriptors.ts';

openLibrary('advapi32');

// SetNamedSecurityInfo is newer, but it would add what the folder hands down to the list.
export const calls: SecurityCalls = {
  get: (path, part, descriptor, needed) =>
    call('GetFileSecurityW', widePath(path), part, descriptor, descriptor.length, needed),
  set: (path, part, descriptor) => call('SetFileSecurityW', widePath(path), part, descriptor),
};

function call(name: string, ...values: (Buffer | number)[]): number | null {
  const { value, error } = callWindows('advapi32', name, ...values);
  return value === 0 ? error : null;
}
