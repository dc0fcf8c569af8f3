import type { VNode } from 'preact';
import type { BlockDetails, UniformDetails } from '../../analysis/frame.ts';
import { glslTypes } from '../../gl/data-types.ts';
import { Some } from '../parts/facts.tsx';
import { Fold } from '../parts/fold.tsx';
import { Note } from '../parts/states.tsx';
import { ObjectUse } from '../session/links.tsx';
import { Numbers } from './numbers.tsx';

export function Uniforms({ uniforms }: { uniforms: UniformDetails[] }): VNode {
  return (
    <Fold title="Uniforms" hint={uniforms.length}>
      <UniformList uniforms={uniforms} />
    </Fold>
  );
}

export function Blocks({ blocks }: { blocks: BlockDetails[] }): VNode {
  return (
    <Fold title="Uniform blocks" hint={blocks.map(({ name }) => name).join(', ')}>
      {blocks.map(({ name, binding, buffer, offset, size, dataSize, members, unknown }) => (
        <div key={name} role="group" aria-label={name}>
          <h4>{name}</h4>
          <div class="mono">
            <span class="dim">binding {binding}:</span> <ObjectUse id={buffer} />{' '}
            <span class="dim">{`offset ${offset}, ${size} bytes${size === dataSize ? '' : ` (needs ${dataSize})`}`}</span>
          </div>
          {unknown && <Note>{unknown}</Note>}
          <UniformList uniforms={members} />
        </div>
      ))}
    </Fold>
  );
}

/** Not a table, so that a matrix or a long vector can drop below its name and have the whole width. */
function UniformList({ uniforms }: { uniforms: UniformDetails[] }): VNode {
  return (
    <dl class="uniforms mono">
      <Some items={uniforms} step={120}>
        {({ name, type, glsl, size, columns, rows, value, offset }) => (
          <div key={name}>
            <dt title={offset === undefined ? undefined : `At byte ${offset} of the block`}>
              {size > 1 ? name.replace(/\[0\]$/, '') : name}{' '}
              <span class="dim">{size > 1 ? `${glsl}[${size}]` : glsl}</span>{' '}
            </dt>
            <dd>
              {value ? (
                <Numbers values={value} columns={columns} rows={rows} booleans={glslTypes.get(type)?.base === 'bool'} />
              ) : (
                <span class="dim">not known</span>
              )}
            </dd>
          </div>
        )}
      </Some>
    </dl>
  );
}
