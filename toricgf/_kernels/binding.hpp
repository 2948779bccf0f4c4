// What the kernels need from Python: integers in and out, and Ctrl-C.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>

#include "arithmetic/wide.hpp"

namespace nb = nanobind;
using without_gil = nb::call_guard<nb::gil_scoped_release>;

Wide wide_from_python(nb::handle integer);
nb::object wide_to_python(const Wide &value);

namespace nanobind::detail {
template <> struct type_caster<Wide> {
    NB_TYPE_CASTER(Wide, const_name("int"))

    // A number that doesn't fit is marked, not refused, so that the caller sees OverflowError and not TypeError.
    template <class Flags> bool from_python(handle source, Flags, cleanup_list *) noexcept {
        if (!PyLong_Check(source.ptr())) return false;
        value = wide_from_python(source);
        return true;
    }
    static handle from_cpp(const Wide &source, rv_policy, cleanup_list *) noexcept {
        return wide_to_python(source).release();
    }
};
} // namespace nanobind::detail

// Throws Overflow if an argument converted on this thread since the last call was too large.
void require_arguments_fit();

// Lets Python run its signal handlers, from a loop that holds no GIL.
class Interrupts {
    using Clock = std::chrono::steady_clock;

  public:
    // Returns whether it was time to look.
    bool poll() {
        const auto now = Clock::now();
        if (now - last_ < std::chrono::milliseconds(25)) return false;
        last_ = now;
        nb::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) throw nb::python_error();
        return true;
    }

  private:
    Clock::time_point last_ = Clock::now();
};
