import { GL } from '../../gl/constants.ts';
import { indexedSlot } from '../../gl/state/slots.ts';
import { functions, paramNames, paramsOf } from '../../gl/table/index.ts';
import type { GlFunction, ParamKind } from '../../gl/table/spec.ts';
import { textureTargets } from '../../gl/targets.ts';
import { isObjectRef, type Value } from '../../gl/values.ts';
import type { Command, Json } from '../model.ts';
import { imagesOf, sampledTextures } from './draw-call.ts';
import { isRecord, itemsOf, listOf, numbersOf, recordOf, textOf, type JsonRecord } from './loose.ts';
import { ObjectTable } from './objects.ts';
import { ProgramTable } from './programs.ts';
import { detailsKey, locationType, tagOf } from './tags.ts';

const idOf = (value: Value): number | undefined => (isObjectRef(value) ? value.object : undefined);

/** Turns Spector.js's calls into commands, following just enough bindings to tell which objects they are about. */
export class CallReader {
  readonly table = new ObjectTable();
  readonly programs = new ProgramTable(this.table);
  #program: number | undefined;
  #unit = 0;
  readonly #textures = new Map<string, number | undefined>();

  read(raw: JsonRecord, id: number): Command {
    const name = textOf(raw.name);
    const spec = functions.get(name);
    const given = listOf(raw.commandArguments);
    const params = spec ? paramsOf(spec, given.length) : {};
    const kinds = paramNames(params).map((param) => params[param]);
    const command: Command = {
      name,
      args: given.map((item, at) => this.#value(item, kinds[at])),
      time: 0,
      duration: 0,
    };

    const [program, locationTag] = [idOf(command.args[0]), tagOf(raw.result)];
    if (spec?.op === 'uniformLocation' && program !== undefined && locationTag) {
      command.result = this.programs.location(locationTag, program, textOf(given[1]));
    } else if (raw.result !== undefined) command.result = this.#value(raw.result, spec?.returns);
    if (spec) this.#follow(spec, command, given, id);
    return command;
  }

  #follow(spec: GlFunction, command: Command, given: Json[], id: number): void {
    const [first, second] = command.args;
    const [subject, made, location] = [idOf(first), idOf(command.result), tagOf(given[0])];
    if (spec.op === 'create' && made !== undefined) this.table.objects[made].createdBy = id;
    else if (spec.op === 'useProgram') this.#program = subject;
    else if (spec.op === 'linkProgram' && subject !== undefined) this.programs.noteLink(subject, command);
    else if (spec.op === 'shaderSource' && subject !== undefined) this.programs.noteSource(subject, textOf(given[1]));
    else if (spec.op === 'uniform' && location)
      this.programs.noteUniform(location, given.slice(spec.columns ? 2 : 1).flatMap(numbersOf));
    else if (spec.sets?.ACTIVE_TEXTURE && typeof first === 'number') this.#unit = first - GL.TEXTURE0;
    else if (spec.op === 'bindTexture' && typeof first === 'number') {
      const binding = textureTargets.get(first)?.binding;
      if (binding) this.#textures.set(indexedSlot(binding, this.#unit), idOf(second));
    }
    if (spec.op === 'useProgram' && subject !== undefined) this.programs.noteProgram(subject, given[0]);
  }

  /** Takes in a draw's objects, and gives its textures by their binding slots. */
  readDraw(drawCall: JsonRecord): Record<string, number> {
    this.table.gather(drawCall);
    const mention = recordOf(drawCall.programStatus).program;
    this.#program = this.table.idOf(mention);
    if (this.#program !== undefined) this.programs.noteProgram(this.#program, mention, drawCall);

    const textures: Record<string, number> = {};
    for (const { slot, target, texture } of sampledTextures(drawCall)) {
      if (!texture) continue;
      // One that was bound before the frame is known only by what the draw says of it.
      textures[slot] =
        this.#textures.get(slot) ??
        this.table.add({ kind: 'texture', state: {}, target, images: imagesOf(target, texture) });
      this.#textures.set(slot, textures[slot]);
    }
    return textures;
  }

  #value(raw: Json, kind?: ParamKind): Value {
    const leftOut = typeof raw === 'string' && kind !== 'string' && /^Array Length: (\d+)$/.exec(raw);
    if (leftOut) return { opaque: `Array(${leftOut[1]})` };
    if (typeof raw !== 'object' || raw === null) return raw;

    const tag = tagOf(raw);
    if (tag?.typeName === locationType && this.#program !== undefined) {
      return this.programs.location(tag, this.#program, textOf(recordOf(recordOf(raw)[detailsKey]).name));
    }
    const object = this.table.idOf(raw);
    if (object !== undefined) return { object };
    if (tag) return { opaque: tag.key };

    const items = itemsOf(raw);
    // JSON drops an array's type, so its bytes are not known.
    if (kind === 'data' || kind === 'output') return { opaque: items ? `Array(${items.length})` : 'object' };
    if (items) return items.map((item) => this.#value(item));
    const fields = Object.entries(isRecord(raw) ? raw : {}).map(([key, item]) => [key, this.#value(item)]);
    return fields.length > 0 ? { fields: Object.fromEntries(fields) } : { opaque: 'object' };
  }
}
