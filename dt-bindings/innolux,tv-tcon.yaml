# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/innolux,tv-tcon.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Timing controller of Chimei Innolux LVDS TV panels

maintainers:
  - panel-innolux-tv project <panel-innolux-tv@example.org>

description:
  The timing controller is the part of a panel that receives the LVDS data and
  drives the glass. This node describes its optional I2C interface, for a panel
  that innolux,tv-panel.yaml describes. On V546HK3 and V650HP1, the interface
  switches a split-screen demo of local dimming. On V500DK1 and V580DK1, it is
  assumed to select the input format; their datasheets give no address. The
  controller runs from the panel's supply, and answers only while that is on.

properties:
  compatible:
    enum:
      - innolux,v500dk1-ls1-tcon
      - innolux,v546hk3-ps5-tcon
      - innolux,v580dk1-ps1-tcon
      - innolux,v650hp1-ps6-tcon

  reg:
    maxItems: 1

  panel:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The panel that this timing controller is part of.

required:
  - compatible
  - reg
  - panel

# The addresses are from Appendix A of the two datasheets, which prints them in
# their 8-bit forms, 0xe0 and 0xc2.
allOf:
  - if:
      properties:
        compatible:
          contains:
            const: innolux,v546hk3-ps5-tcon
    then:
      properties:
        reg:
          const: 0x70

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v650hp1-ps6-tcon
    then:
      properties:
        reg:
          const: 0x61

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        lcd-controller@70 {
            compatible = "innolux,v546hk3-ps5-tcon";
            reg = <0x70>;
            panel = <&panel>;
        };
    };
...
