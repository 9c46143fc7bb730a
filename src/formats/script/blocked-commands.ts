// The commands that Autodesk's "Safe Scene Script Execution Blocked Commands" (3ds Max 2026) names.

const members = (owner: string, names: string) =>
  names.split(' ').map((name) => `${owner}.${name}`);

const BY_EFFECT: Record<string, string[]> = {
  'starts a program': ['DOSCommand', 'HiddenDOSCommand', 'ShellLaunch'],
  'deletes files': ['deleteFile', 'removeDir'],
  // 3ds Max blocks most of these only for scripts, programs and its own settings. Which file is
  // meant is seldom known before the script runs.
  'writes files': [
    ...'createFile copyFile renameFile fopen openFile openLog setFileAttribute'.split(' '),
    ...'setINISetting delINISetting encryptScript encryptFile'.split(' '),
    ...members('CustomFileStream', 'deleteStream setStreamFlags writeStream writeStreamArray'),
  ],
  'loads .NET': ['dotNetObject', 'dotNetClass', 'dotNetControl', 'dotNet.loadAssembly'],
  'runs Python': ['python.*'],
  'loads other code': [
    ...'LoadDllsFromDir openEncryptedFile macroScript activeXControl'.split(' '),
    ...members('macros', 'load new'),
    'SceneConverter.LoadConversionPreset',
    'dragAndDrop.dropPackage',
  ],
  'uses the network': [
    ...members('dragAndDrop', 'downloadPackage DownloadUrlToDisk'),
    'internet.CheckConnection',
  ],
  'controls other programs': [
    ...'createOLEObject registerOLEInterface releaseOLEObject releaseAllOLEObjects'.split(' '),
    ...members('UIAccessor', 'CloseDialog PressDefaultButton PressButton PressButtonByName'),
    ...members('UIAccessor', 'SetWindowText SendMessageID SendMessage'),
    ...members('windows', 'postMessage sendMessage'),
  ],
  'changes the system or 3ds Max': [
    ...members('registry', 'createKey deleteSubKey deleteKey deleteValue flushKey setValue'),
    ...members('cfgMgr', 'deleteKey deleteSection putFloat putFloatArray'),
    ...members('cfgMgr', 'putInt putIntArray putString'),
    ...members('dragAndDrop', 'globalEnableDragAndDrop enableDragAndDrop'),
    ...members('systemTools', 'setEnvVariable AllocateMemory'),
    'globalVars.remove',
    'SetDir',
  ],
};

/** What each command does, by its name in lower case. `owner.*` stands for every member. */
export const BLOCKED_COMMANDS: ReadonlyMap<string, string> = new Map(
  Object.entries(BY_EFFECT).flatMap(([effect, names]) =>
    names.map((name) => [name.toLowerCase(), effect] as const),
  ),
);
