// Builds the targets named on the command line, or all of them. Each file in targets/ is one target.
import { readdirSync } from 'node:fs';

const known = readdirSync(new URL('targets', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No build target is called ${unknown.join(' or ')}. The targets are ${known.join(', ')}.`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : known) {
  console.error(`Building ${name}`);
  const target = (await import(`./targets/${name}.ts`)) as { build(): Promise<void> };
  await target.build();
}
