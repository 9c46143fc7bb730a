import { expect, it } from 'vitest';
import { read, roles } from '../documents/support.ts';

it('follows includes and file parameters, but no outputs', async () => {
  const facts = await read(
    'a.vrscene',
    String.raw`// V-Ray
#include "geometry.vrscene"
/* #include "old.vrscene" */
SettingsOutput output { img_dir="C:\renders\"; img_file="shot.exr"; }
SettingsLightCache cache { file="gi.vrlmap"; auto_save_file="next.vrlmap"; }
BitmapBuffer Map__1@tex { file="\\nas\maps\new.png"; rgb_color_space="lin_srgb"; }
LightIES light { ies_file = "spot.ies"; user_attributes="mask=dirt.tif"; }
GeomMeshFile proxy {
  file=interpolate((0, "a.vrmesh"), (1, "b.vrmesh"));
  object_path="/root/tree";
  vertices=ListVectorHex("${'0F'.repeat(400_000)}");
}
TexOSL osl { shader_file="s.osl"; }`,
  );
  expect(roles(facts)).toEqual([
    ...['include geometry.vrscene', 'file \\\\nas\\maps\\new.png', 'ies_file spot.ies'],
    ...['file a.vrmesh', 'file b.vrmesh', 'shader_file s.osl'],
  ]);
  expect(facts.paths.at(-1)!.line).toBe(13);
  expect(facts.names).toEqual(['old.vrscene', 'gi.vrlmap', 'mask=dirt.tif', 'dirt.tif']);
  expect(facts.coverage).toBe('FOLLOWED');
});
