import { loadDriver } from '../../src/graph/store/sqlite/load-driver.ts';

/** A SQLite file as another program would open it, with the binding that this Node has. */
export const openDatabase = (path: string) => loadDriver().open(path);
