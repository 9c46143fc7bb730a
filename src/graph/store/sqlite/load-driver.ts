import { addonDriver } from './addon-driver.ts';
import type { Driver } from './driver.ts';
import { nodeDriver } from './node-driver.ts';

let driver: Driver | undefined;

export function loadDriver(): Driver {
  return (driver ??= nodeDriver() ?? addonDriver());
}
