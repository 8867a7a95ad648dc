// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/attributes.h>

#ifdef gnuradio_iterlink_EXPORTS
#define ITERLINK_API __GR_ATTR_EXPORT
#else
#define ITERLINK_API __GR_ATTR_IMPORT
#endif
