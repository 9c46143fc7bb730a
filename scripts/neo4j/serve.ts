import { Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../../src/errors.ts';
import { startNeo4j, type ServerOptions } from './server.ts';
import { missingTool } from './toolchain.ts';

const options = new Command('npm run neo4j --')
  .description('Runs Neo4j on loopback and prints its URL. NEO4J_PASSWORD sets a password.')
  .option('--port <number>', 'the Bolt port (default: a free one)', portNumber)
  .option('--folder <path>', 'keep the data here (default: a temporary folder)')
  .option('--large', 'more memory and full optimisation, for large graphs')
  .parse()
  .opts<ServerOptions>();

try {
  const missing = missingTool();
  if (missing) throw new Error(`Neo4j cannot run here: ${missing}.`);
  const password = process.env.NEO4J_PASSWORD || undefined;
  const server = await startNeo4j({ ...options, password });
  console.log(server.url);
  console.error('Neo4j is ready. Ctrl+C stops it.');
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}

function portNumber(text: string): number {
  const port = Number(text);
  if (Number.isInteger(port) && port > 0 && port < 65_536) return port;
  throw new InvalidArgumentError('Expected a number from 1 to 65535.');
}
