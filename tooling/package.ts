// npm run package: builds both extensions, and writes dist/framelens-chrome-VERSION.zip and its Firefox twin.
import { writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import project from '../package.json' with { type: 'json' };
import { buildExtension } from './build-extension.ts';
import { inCheckout } from './setup/run.ts';
import { zipFolder } from './zip-folder.ts';

for (const browser of ['chrome', 'firefox'] as const) {
  await buildExtension(browser);
  const file = inCheckout(`dist/framelens-${browser}-${project.version}.zip`);
  writeFileSync(file, zipFolder(inCheckout(`dist/${browser}`)));
  console.log(relative(process.cwd(), file));
}
