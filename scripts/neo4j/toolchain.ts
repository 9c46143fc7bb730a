import { execFile, spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const CACHE = fileURLToPath(new URL('../../.cache/neo4j', import.meta.url));
export const JAVA = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));
const CLASSPATH_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath';
// On Windows, mvn is a batch file.
const shell = process.platform === 'win32';

/** What this machine lacks to run the server, or null. */
export function missingTool(): string | null {
  const { stdout } = spawnSync(JAVA, ['--list-modules'], { encoding: 'utf8' });
  const release = Number(/^jdk\.compiler@(\d+)/m.exec(stdout ?? '')?.[1] ?? 0);
  if (release < 17) return 'a JDK of version 17 or later was not found';
  if (cachedJars() || spawnSync('mvn', ['--version'], { shell }).status === 0) return null;
  return 'Maven (mvn) was not found';
}

/** The server's jars. The first call has Maven download them. */
export async function serverJars(): Promise<string[]> {
  const cached = cachedJars();
  if (cached) return cached;

  console.error('Fetching Neo4j with Maven; this happens once.');
  mkdirSync(CACHE, { recursive: true });
  const draft = `${listFile()}.${process.pid}`;
  const args = ['-B', '-q', '-f', POM, CLASSPATH_GOAL, `-Dmdep.outputFile=${draft}`];
  try {
    await promisify(execFile)('mvn', shell ? args.map((arg) => `"${arg}"`) : args, { shell });
    renameSync(draft, listFile());
  } catch (cause) {
    rmSync(draft, { force: true });
    const output = (cause as { stdout?: string }).stdout || String(cause);
    throw new Error(`Maven could not fetch Neo4j:\n${output}`, { cause });
  }
  return listedJars();
}

function cachedJars(): string[] | null {
  if (!existsSync(listFile())) return null;
  const jars = listedJars();
  return jars.every((jar) => existsSync(jar)) ? jars : null;
}

function listedJars(): string[] {
  return readFileSync(listFile(), 'utf8').trim().split(delimiter);
}

function listFile(): string {
  return join(CACHE, `classpath-${hash('sha256', readFileSync(POM)).slice(0, 12)}.txt`);
}
