import { expect, it } from 'vitest';
import { findUnsafeCalls } from '../../../src/formats/script/unsafe-calls.ts';

const found = (text: string, globals?: Record<string, string>) =>
  findUnsafeCalls(text, new Map(Object.entries(globals ?? {}))).map(
    ({ command, line }) => `${command} ${line}`,
  );

it.each([
  ['x = 1\nDOSCommand "echo"', 'DOSCommand 2'],
  ['::DELETEFILE ""', 'DELETEFILE 1'],
  ['run = shellLaunch', 'shellLaunch 1'],
  ['python.Execute "pass"', 'python.Execute 1'],
  ['dotNetClass "System.Math"', 'dotNetClass 1'],
  ['registry.setValue a b c d', 'registry.setValue 1'],
  ['f = openFile (a + "b") mode:"a"', 'openFile 1'],
  ['f = fopen a "wb"', 'fopen 1'],
  ['\nexecute "print 1\\ndeleteFile \\"\\""', 'deleteFile 2'],
  ['execute ("delete" +\n "File " + name)', 'deleteFile 1'],
  ['callbacks.addScript #filePostOpen @"createFile a" id:#x', 'createFile 1'],
  ['a = "remove"\na += "Dir x"\nb = a\nexecute b', 'removeDir 1'],
  ['execute "execute \\"setDir a b\\""', 'setDir 1'],
  ['c.script = "copyFile a b"', 'copyFile 1'],
])('finds the command in %j', (text, call) => {
  expect(found(text)).toEqual([call]);
});

it.each([
  '-- deleteFile a\n/* DOSCommand "echo" */',
  'messageBox "deleteFile failed"',
  'a = "deleteFile x"\nexecute "print 1"\nprint a',
  'if execute "true" then print "deleteFile"',
  'execute "print \\"deleteFile\\" -- removeDir"',
  'fn copyFile a = tool.deleteFile #createFile renameFile:true',
  'python = 3; print python',
  'openFile a; openFile a mode:"rt"; fopen a "rb"',
  'registry.openKey a b',
])('finds nothing in %j', (text) => {
  expect(found(text)).toEqual([]);
});

it('searches a persistent global only if it is run, and ends where globals run each other', () => {
  const globals = { a: 'execute b; execute a', b: 'execute a; deleteFile ""' };
  expect(found('print a', globals)).toEqual([]);
  expect(found('\nexecute ::A', globals)).toEqual(['deleteFile 2']);
});
