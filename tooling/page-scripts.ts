// Builds the scripts that the extension injects only while a tab is armed. The manifest does not name them, and
// crxjs's own way to add such scripts would let every site read each of them.
import { resolve } from 'node:path';
import { build, type Plugin, type Rolldown } from 'vite';
import { scripts } from '../extension/files.ts';
import { topics } from '../extension/page/bus.ts';
import { withOwnText } from './own-text.ts';

/** The whole bundle becomes the body of a function, which a frame that is not armed never calls or even compiles. */
function onlyIfArmed(code: string): string {
  const notArmed = `performance.dispatchEvent(new Event('${topics.boot}',{cancelable:true}))`;
  return `${notArmed}||function(){${code}\n}();\n`;
}

async function bundle(root: string, name: string): Promise<string> {
  const [result] = (await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: {
      write: false,
      target: 'es2022',
      lib: { entry: resolve(root, `extension/page/${name}.ts`), formats: ['iife'], name },
    },
  })) as Rolldown.RolldownOutput[];
  return result.output[0].code;
}

export function pageScripts(): Plugin {
  return {
    name: 'framelens:page-scripts',
    async buildStart() {
      for (const [name, fileName] of Object.entries(scripts)) {
        const code = await bundle(this.environment.config.root, name);
        this.emitFile({
          type: 'asset',
          fileName,
          source: fileName === scripts.armed ? onlyIfArmed(withOwnText(code)) : code,
        });
      }
    },
  };
}
