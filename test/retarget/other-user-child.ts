// Opens a store as root, becomes another user, and answers the test's GraphQL requests.
import { openStore } from '../../src/graph/store/open.ts';
import { Indexer } from '../../src/ingest/pipeline/indexer.ts';
import { executeLocally } from '../../src/resolvers/execute.ts';
import { attributeSystem } from '../../src/retarget/disk/access/attributes.ts';
// That user may not be able to read this checkout, so all the code is loaded first.
import '../../src/formats/scene/read-scene.ts';
import '../../src/ingest/read/read-file.ts';

const [location, uid] = [process.argv[2]!, Number(process.argv[3])];
const store = await openStore(location);
const services = { store, indexer: new Indexer(store, { workers: 0 }) };
await attributeSystem();
process.setgroups!([]);
process.setgid!(uid);
process.setuid!(uid);

process.on('message', async ({ source, variables }: any) => {
  const caller = { name: 'colleague', writeRefusal: null };
  process.send!(await executeLocally(services, caller, source, variables));
});
process.on('disconnect', () => process.exit());
process.send!('ready');
