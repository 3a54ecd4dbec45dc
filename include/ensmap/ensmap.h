/** @file
 *  @brief Includes the whole C interface of ensmap. */
#ifndef ENSMAP_ENSMAP_H
#define ENSMAP_ENSMAP_H

#include "adapt.h"
#include "assembly.h"
#include "audit.h"
#include "basis.h"
#include "constraints.h"
#include "context.h"
#include "conversion.h"
#include "ex.h"
#include "field.h"
#include "fieldml.h"
#include "fit.h"
#include "form.h"
#include "map.h"
#include "matrix_market.h"
#include "mesh.h"
#include "model.h"
#include "plot.h"
#include "plugin.h"
#include "polynomial.h"
#include "search.h"
#include "space.h"
#include "storage.h"
#include "table.h"
#include "types.h"

#endif
