/* The names by which the mocks and their preloaded half find each other. */
#pragma once

/* From a chip's name and an offset: the pipe that a request for that line opens. */
#define OQC_MOCK_LINE_NODE "/dev/%s-line%u"
/* From a pseudo-terminal's number: a link to the node that it stands behind. */
#define OQC_MOCK_NODE_OF "/dev/.node-of/%u"
