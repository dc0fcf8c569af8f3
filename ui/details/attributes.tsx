import type { VNode } from 'preact';
import { formatNumber } from '../../analysis/format.ts';
import type { AttributeDetails, DrawDetails } from '../../analysis/frame.ts';
import { enumName } from '../../gl/enum-names.ts';
import { Fact, Facts } from '../parts/facts.tsx';
import { Fold } from '../parts/fold.tsx';
import { ObjectUse } from '../session/links.tsx';

function layoutOf({
  size,
  dataType,
  normalized,
  integer,
  stride,
  byteStride,
  offset,
  divisor,
}: AttributeDetails): string {
  const parts = [
    `${size} × ${enumName(dataType)}`,
    normalized && 'normalized',
    integer && 'integer',
    stride === byteStride ? `stride ${stride}` : `stride ${stride} (${byteStride})`,
    `offset ${offset}`,
    divisor > 0 && `divisor ${divisor}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function Attributes({ draw }: { draw: DrawDetails }): VNode {
  const indexType = draw.geometry?.indexType;
  return (
    <Fold title="Attributes" hint={draw.attributes.length}>
      <Facts>
        <Fact name="vertex array">
          <ObjectUse id={draw.vertexArray} />
        </Fact>
        {indexType !== undefined && (
          <Fact name="index buffer">
            <ObjectUse id={draw.indexBuffer} /> <span class="dim">{enumName(indexType)}</span>
          </Fact>
        )}
        {draw.attributes.map((attribute) => (
          <Fact
            name={
              <>
                <span class="variable">{attribute.name}</span> {attribute.glsl}
                <div>location {attribute.location}</div>
              </>
            }
          >
            {attribute.enabled ? <ObjectUse id={attribute.buffer} /> : attribute.constant.map(formatNumber).join(', ')}
            <div class="dim">{attribute.enabled ? layoutOf(attribute) : 'a constant: its array is disabled'}</div>
          </Fact>
        ))}
      </Facts>
    </Fold>
  );
}
