#pragma once

#include "skerry/duration.hpp"
