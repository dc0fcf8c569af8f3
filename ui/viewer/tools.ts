/** The viewer's tabs, in order. A tool is a folder of ui/ and a line here; its .css files are found by themselves. */
import { compareTool } from '../compare/tool.tsx';
import { costTool } from '../cost/tool.tsx';
import { editTool } from '../edit/tool.tsx';
import { commandsTool } from '../frame/tool.tsx';
import { informationTool } from '../information/tool.tsx';
import { meshTool } from '../mesh/tool.tsx';
import { passesTool } from '../passes/tool.tsx';
import { problemsTool } from '../problems/tool.tsx';
import { resourcesTool } from '../resources/tool.tsx';
import type { Tool } from '../session/tool.ts';
import { shadersTool } from '../shader/tool.tsx';
import { endStateTool, initialStateTool } from '../state/tool.tsx';
import { texturesTool } from '../textures/tool.tsx';

export const tools: readonly Tool[] = [
  commandsTool,
  shadersTool,
  texturesTool,
  meshTool,
  editTool,
  problemsTool,
  resourcesTool,
  passesTool,
  costTool,
  compareTool,
  initialStateTool,
  endStateTool,
  informationTool,
];
