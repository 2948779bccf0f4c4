cmake_minimum_required(VERSION 3.18)
project(toricgf LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS toricgf/_kernels/*.cpp)
nanobind_add_module(_native NOMINSIZE ${kernel_sources})
target_include_directories(_native PRIVATE toricgf/_kernels)
target_compile_options(_native PRIVATE -Wall -Wextra)
target_link_libraries(_native PRIVATE Threads::Threads)
install(TARGETS _native LIBRARY DESTINATION toricgf/_kernels)
