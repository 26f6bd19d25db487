import { UsageError } from './errors.js';

/** For a package that only some users install. `purpose` completes "… needs the package". */
export async function importOptional<Module>(
  name: string,
  purpose: string,
  load: () => Promise<Module>,
): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    if ((cause as { code?: string }).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new UsageError(
      `${purpose} needs the package ${name}; install it beside Trimaran with "npm install ${name}"`,
      { cause },
    );
  }
}
