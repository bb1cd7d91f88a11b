/* SPDX-License-Identifier: GPL-2.0 */
/* The flags in the last cell of a reference to a GPIO. */

#define GPIO_ACTIVE_HIGH 0x00
#define GPIO_ACTIVE_LOW 0x01
#define GPIO_PUSH_PULL 0x00
#define GPIO_OPEN_SOURCE 0x02
#define GPIO_OPEN_DRAIN 0x06
#define GPIO_PERSISTENT 0x00
#define GPIO_TRANSITORY 0x08
#define GPIO_PULL_UP 0x10
#define GPIO_PULL_DOWN 0x20
#define GPIO_PULL_DISABLE 0x40
