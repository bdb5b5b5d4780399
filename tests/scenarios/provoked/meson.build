common_scenarios += files('name_supply.cpp', 'wrong_context.cpp')
wgl_scenarios += files('wgl_plugins.cpp')
luck_scenarios = files('luck.cpp')
