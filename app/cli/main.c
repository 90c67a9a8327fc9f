#include "app/cli/cli.h"

int main(void)
{
    return 0;
}
