"""Saves a textured cube that has an embedded script and a driver, and preferences that would let both run."""
import os, bpy

folder = os.getcwd()
cube = bpy.data.objects['Cube']
tree = cube.active_material.node_tree
texture = tree.nodes.new('ShaderNodeTexImage')
texture.image = bpy.data.images.load(os.path.join(folder, 'art', 'textures', 'green.png'))
shader = next(node for node in tree.nodes if node.type == 'BSDF_PRINCIPLED')
tree.links.new(texture.outputs['Color'], shader.inputs['Base Color'])

leave_mark = 'open(%r, "w").close()' % os.path.join(folder, 'script-ran')
script = bpy.data.texts.new('embedded.py')
script.write(leave_mark)
script.use_module = True
cube.driver_add('location', 0).driver.expression = leave_mark + ' or 0'

bpy.ops.wm.save_as_mainfile(filepath=os.path.join(folder, 'art', 'beside.blend'))
bpy.ops.file.make_paths_relative()
bpy.ops.wm.save_mainfile()
texture.image.pack()
bpy.ops.wm.save_as_mainfile(filepath=os.path.join(folder, 'art', 'packed é.blend'), compress=True)

bpy.context.preferences.filepaths.use_scripts_auto_execute = True
bpy.ops.wm.save_userpref()
