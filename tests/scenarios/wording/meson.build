common_scenarios += files('advice.cpp', 'causes.cpp')
