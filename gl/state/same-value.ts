import { isFields, isObjectRef, isTypedArray, typedArrayName, type Value } from '../values.ts';

/** Whether two slots hold the same. A shader can tell -0 from 0, so they differ; NaN equals itself. */
export function sameValue(a: Value, b: Value): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a)) return Array.isArray(b) && sameItems(a, b);
  if (isObjectRef(a)) return isObjectRef(b) && a.object === b.object;
  if (isTypedArray(a)) return isTypedArray(b) && typedArrayName(a) === typedArrayName(b) && sameItems(a, b);
  return isFields(a) && isFields(b) && Object.keys(a.fields).every((name) => sameValue(a.fields[name], b.fields[name]));
}

function sameItems(a: ArrayLike<Value>, b: ArrayLike<Value>): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!sameValue(a[index], b[index])) return false;
  return true;
}
