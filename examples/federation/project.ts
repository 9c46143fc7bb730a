import { writeFileSync } from 'node:fs';
import { buildScene } from '../sample/builder/index.ts';
import { onStudioDrive } from '../sample/project/locations.ts';
import { writeSampleProject } from '../sample/write-project.ts';

/** The sample project, with two more shots that each take one object of the sign. */
export function writeTrackedProject(path: string) {
  const project = writeSampleProject(path);
  for (const [shot, name] of Object.entries({ sh040: 'Sign_Post', sh050: 'Sign_Board' })) {
    const xref = { path: onStudioDrive('props/sign.max'), name };
    const scene = buildScene({ objects: [{ name: `Fallen_${name}`, xref }] });
    writeFileSync(`${project.folder}/shots/${shot}.max`, scene);
  }
  return project;
}
