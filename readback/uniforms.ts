import type { GlslType } from '../gl/data-types.ts';
import { functions } from '../gl/table/index.ts';
import type { Device } from './device.ts';

const listSetters = [...functions.values()].filter((spec) => spec.op === 'uniform' && 'data' in spec.params);

/** The way to give the current program's uniform of some type its numbers. */
export function uniformSetter(
  device: Device,
  type: GlslType,
): (location: WebGLUniformLocation, numbers: number[]) => void {
  const numberType = type.base === 'bool' ? 'int' : type.base;
  const setter = listSetters.find(
    (spec) =>
      spec.numberType === numberType &&
      spec.components === type.columns * type.rows &&
      (spec.columns ?? 1) === type.columns,
  );
  return (location, numbers) => {
    if (setter) device.call(setter.name, location, ...(setter.columns ? [false] : []), numbers);
  };
}
