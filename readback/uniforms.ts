import type { GlslType } from '../gl/data-types.ts';
import { functions } from '../gl/table/index.ts';
import type { GlFunction } from '../gl/table/spec.ts';
import type { Device } from './device.ts';

const listSetters = [...functions.values()].filter((spec) => spec.op === 'uniform' && 'data' in spec.params);

/** The function that gives a uniform of some type a list of numbers. */
export function listSetterOf(type: GlslType): GlFunction | undefined {
  const numberType = type.base === 'bool' ? 'int' : type.base;
  return listSetters.find(
    (spec) =>
      spec.numberType === numberType &&
      spec.components === type.columns * type.rows &&
      (spec.columns ?? 1) === type.columns,
  );
}

/** The way to give the current program's uniform of some type its numbers. */
export function uniformSetter(
  device: Device,
  type: GlslType,
): (location: WebGLUniformLocation, numbers: number[]) => void {
  const setter = listSetterOf(type);
  return (location, numbers) => {
    if (setter) device.call(setter.name, location, ...(setter.columns ? [false] : []), numbers);
  };
}
