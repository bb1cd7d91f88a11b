# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/innolux,tv-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Chimei Innolux LVDS TV panels

maintainers:
  - panel-innolux-tv project <panel-innolux-tv@example.org>

description: |
  Television panels of 50 to 65 inches with a 12 V supply and two or four LVDS
  links. A link is one LVDS clock pair with its data pairs. Some models have a
  built-in backlight. The others are open cells, which come without a backlight,
  so the board has to provide one.

    model        resolution  links  bits  backlight
    V500DK1-LS1  3840x2160   4      10    LED converter
    V546HK3-PS5  1920x1080   2      8     none
    V570H1-L02   1920x1080   2      8     CCFL inverter
    V580DK1-PS1  3840x2160   4      10    none
    V650HP1-PS6  1920x1080   4      10    none

  A GPIO's active state is the level that the datasheet calls H. Leave out the
  property of a pin that the board ties to a fixed level or leaves open.

  The panel's timing controller receives the LVDS data and drives the glass. Its
  I2C interface has a node of its own, which innolux,tv-tcon.yaml describes.

properties:
  compatible:
    enum:
      - innolux,v500dk1-ls1
      - innolux,v546hk3-ps5
      - innolux,v570h1-l02
      - innolux,v580dk1-ps1
      - innolux,v650hp1-ps6

  backlight: true
  height-mm: true
  label: true
  port: true
  rotation: true
  width-mm: true

  power-supply:
    description:
      VCC, the 12 V supply of the panel and its timing controller. For the
      delays below, VCC counts as on once the regulator's startup-delay-us has
      passed.

  enable-gpios:
    description:
      A switch in VCC, which powers the panel while the GPIO is active. Include
      the rise time of this switch in innolux,power-to-video-ms.

  data-mapping:
    enum: [jeida-24, jeida-30, vesa-24, vesa-30]
    description:
      The bit order on each link, as defined in lvds-data-mapping.yaml. The
      10-bit models also accept jeida-24, because it equals the first four lanes
      of jeida-30. They do not accept vesa-24, because vesa-30 has the highest
      bits on the fifth lane.

  panel-timing:
    $ref: panel-timing.yaml#
    description:
      The only timing to use, for a board that cannot make the datasheet's
      typical clock. Give the clock and the horizontal figures for the whole
      line, although the datasheets give them for one link.
    properties:
      de-active:
        const: 1
      doubleclk: false
      doublescan: false
      interlaced: false

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    description:
      One port for each LVDS link. With four links, port@0 takes the first pixel
      of every four, port@1 the second, and so on. If the LVDS transmitter has
      one output port, and its own node gives the number of links, use a single
      "port" instead. If the node has both, "port" is ignored, because an
      overlay cannot delete it from the base tree.
    additionalProperties: false

    properties:
      '#address-cells': true
      '#size-cells': true

    patternProperties:
      '^port@[0-3]$':
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false

        properties:
          dual-lvds-even-pixels:
            type: boolean
            description: The link carries the second pixel of each pair.

          dual-lvds-odd-pixels:
            type: boolean
            description: The link carries the first pixel of each pair.

          endpoint:
            $ref: /schemas/graph.yaml#/properties/endpoint
            required:
              - remote-endpoint

        required:
          - endpoint

    required:
      - port@0
      - port@1

  dcren-gpios:
    maxItems: 1
    description: The DCREN pin, which enables dynamic contrast while active.

  ld-en-gpios:
    maxItems: 1
    description: The LD_EN pin, which enables local dimming while active.

  lr-gpios:
    maxItems: 1
    description:
      The L/R pin. In 3D, it is active during frames for the left eye, and
      inactive during frames for the right eye.

  mode-3d-gpios:
    # The type is given here because the name also matches the pattern "^mode-"
    # in reboot-mode.yaml, which has another type.
    $ref: /schemas/types.yaml#/definitions/phandle-array
    description: The 2D/3D pin, which selects 3D while active.

  odsel-gpios:
    maxItems: 1
    description:
      The ODSEL pin, which selects the overdrive table for 50 Hz while active,
      and the one for 60 Hz while inactive.

  scn-en-gpios:
    maxItems: 1
    description: The SCN_EN pin, which enables backlight scanning while active.

  sellvds-gpios:
    maxItems: 1
    description:
      The SELLVDS pin, which selects the VESA data mapping while active, and the
      JEIDA one while inactive.

  tst-age-gpios:
    maxItems: 1
    description: The TST_AGE pin, which enables the aging mode while active.

  vbl-supply:
    description: VBL, the 24 V supply of the built-in backlight.

  blon-gpios:
    maxItems: 1
    description: The BLON pin, which turns the built-in backlight on.

  err-gpios:
    maxItems: 1
    description:
      The ERR pin, an open-collector output that is active while the built-in
      backlight has a fault.

  sel-gpios:
    maxItems: 1
    description:
      The SEL pin, which selects the dimming input of the built-in backlight.
      Active selects the PWM input E_PWM, and inactive the analogue input I_PWM.

  pwms:
    items:
      - description: E_PWM, the dimming input of the built-in backlight.
        minItems: 2
        items:
          - description: controller
          - description: channel
          - description: period in nanoseconds, for 150 to 170 Hz
            minimum: 5882352
            maximum: 6666667
          - description: flags

  innolux,dark-to-video-off-ms:
    description:
      T6, the minimum time from backlight off to the end of LVDS data.
    default: 200
    maximum: 10000

  innolux,power-off-ms:
    description: T4, the minimum time for which VCC stays off.
    default: 1000
    maximum: 10000

  innolux,power-to-video-ms:
    description: T2, the minimum time from VCC on to the start of LVDS data.
    default: 10
    maximum: 10000

  innolux,video-off-to-power-off-ms:
    description:
      T3, the minimum time from the request to power the panel off until VCC
      goes off. Set it if the LVDS transmitter keeps sending after that request.
    default: 0
    maximum: 10000

  innolux,video-to-light-ms:
    description:
      T5, the minimum time from the start of LVDS data to backlight on.
    default: 500
    maximum: 10000

  innolux,keep-boot-picture:
    type: boolean
    description:
      The display controller keeps the bootloader's LVDS data running without a
      break, so a backlight that the bootloader turned on may stay on.

  innolux,fhd-select:
    $ref: '#/$defs/i2c-writes'
    description:
      The I2C writes that set the timing controller to 1920x1080 input. They are
      not in the datasheets and have to come from the panel's maker.

  innolux,qfhd-select:
    $ref: '#/$defs/i2c-writes'
    description:
      The I2C writes that set the timing controller to 3840x2160 input.

$defs:
  i2c-writes:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    description:
      A list of I2C writes. Each is one byte that gives its length, followed by
      that many bytes of data.
    minItems: 2
    maxItems: 256
    items:
      - minimum: 1
    additionalItems: true

required:
  - compatible
  - data-mapping

anyOf:
  - required:
      - power-supply
  - required:
      - enable-gpios

dependencies:
  blon-gpios: [vbl-supply]
  err-gpios: [blon-gpios, vbl-supply]
  pwms: [blon-gpios, vbl-supply]
  sel-gpios: [blon-gpios, vbl-supply]
  vbl-supply: [blon-gpios]
  innolux,fhd-select:
    - innolux,qfhd-select
  innolux,qfhd-select:
    - innolux,fhd-select

allOf:
  - $ref: panel-common.yaml#

  - anyOf:
      - required:
          - port
      - required:
          - ports

  # A panel has either an external backlight or a built-in one, but not both.
  - if:
      required:
        - vbl-supply
    then:
      properties:
        backlight: false

  # The open cells have no built-in backlight.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - innolux,v546hk3-ps5
              - innolux,v580dk1-ps1
              - innolux,v650hp1-ps6
    then:
      properties:
        blon-gpios: false
        pwms: false
        vbl-supply: false

  # These models have two links of 8 bits. The others have four of 10 bits.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - innolux,v546hk3-ps5
              - innolux,v570h1-l02
    then:
      properties:
        data-mapping:
          enum: [jeida-24, vesa-24]
        panel-timing:
          patternProperties:
            '^h(back-porch|front-porch|sync-len)$':
              items:
                multipleOf: 2
        ports:
          properties:
            port@2: false
            port@3: false
          patternProperties:
            '^port@[01]$':
              oneOf:
                - required: [dual-lvds-even-pixels]
                - required: [dual-lvds-odd-pixels]
          oneOf:
            - properties:
                port@0:
                  required: [dual-lvds-odd-pixels]
            - properties:
                port@1:
                  required: [dual-lvds-odd-pixels]
    else:
      properties:
        data-mapping:
          enum: [jeida-24, jeida-30, vesa-30]
        panel-timing:
          patternProperties:
            '^h(back-porch|front-porch|sync-len)$':
              items:
                multipleOf: 4
        ports:
          patternProperties:
            '^port@[0-3]$':
              properties:
                dual-lvds-even-pixels: false
                dual-lvds-odd-pixels: false
          required:
            - port@2
            - port@3

  # The timing limits are from section 6.1 of each datasheet.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - innolux,v500dk1-ls1
              - innolux,v580dk1-ps1
    then:
      properties:
        panel-timing:
          properties:
            clock-frequency:
              minimum: 240000000
              maximum: 316000000
            hactive:
              enum: [1920, 3840]
            hsync-active:
              const: 1
            vsync-active:
              const: 1
          if:
            properties:
              hactive:
                const: 3840
          then:
            properties:
              hback-porch:
                items:
                  minimum: 40
              hfront-porch:
                items:
                  minimum: 40
              hsync-len:
                items:
                  minimum: 16
              vactive:
                const: 2160
              vback-porch:
                items:
                  minimum: 20
              vfront-porch:
                items:
                  minimum: 20
              vsync-len:
                items:
                  minimum: 8
          else:
            properties:
              hback-porch:
                items:
                  minimum: 20
              hfront-porch:
                items:
                  minimum: 20
              hsync-len:
                items:
                  minimum: 8
              vactive:
                const: 1080
              vback-porch:
                items:
                  minimum: 10
              vfront-porch:
                items:
                  minimum: 10
              vsync-len:
                items:
                  minimum: 4
    else:
      properties:
        panel-timing:
          properties:
            hactive:
              const: 1920
            vactive:
              const: 1080
        innolux,fhd-select: false
        innolux,qfhd-select: false

  - if:
      properties:
        compatible:
          not:
            contains:
              const: innolux,v500dk1-ls1
    then:
      properties:
        err-gpios: false

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v546hk3-ps5
    then:
      properties:
        panel-timing:
          properties:
            clock-frequency:
              minimum: 120000000
              maximum: 154000000
            vback-porch:
              items:
                maximum: 150
    else:
      properties:
        scn-en-gpios: false

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v570h1-l02
    then:
      properties:
        ld-en-gpios: false
        lr-gpios: false
        mode-3d-gpios: false
        panel-timing:
          properties:
            clock-frequency:
              minimum: 120000000
              maximum: 160000000
    else:
      properties:
        dcren-gpios: false
        mode-3d-gpios:
          maxItems: 1
        odsel-gpios: false
        sel-gpios: false

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v650hp1-ps6
    then:
      properties:
        panel-timing:
          properties:
            clock-frequency:
              minimum: 240000000
              maximum: 320000000
    else:
      properties:
        tst-age-gpios: false

additionalProperties: false

examples:
  # A panel with two links and a built-in lamp inverter
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "innolux,v570h1-l02";
        blon-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>;
        data-mapping = "vesa-24";
        dcren-gpios = <&gpio 1 GPIO_ACTIVE_HIGH>;
        odsel-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        power-supply = <&reg_12v>;
        pwms = <&pwm 0 6250000 0>;
        sel-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        sellvds-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        vbl-supply = <&reg_24v>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };
        };
    };

  # An open cell with 3D, an external backlight and a timing for the board
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "innolux,v546hk3-ps5";
        backlight = <&backlight>;
        data-mapping = "jeida-24";
        lr-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>;
        mode-3d-gpios = <&gpio 1 GPIO_ACTIVE_HIGH>;
        power-supply = <&reg_12v>;
        innolux,video-to-light-ms = <600>;

        panel-timing {
            clock-frequency = <144000000>;
            hactive = <1920>;
            hback-porch = <100>;
            hfront-porch = <74>;
            hsync-len = <40>;
            vactive = <1080>;
            vback-porch = <20>;
            vfront-porch = <20>;
            vsync-len = <5>;
        };

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  # A panel with four links and a built-in LED converter
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "innolux,v500dk1-ls1";
        blon-gpios = <&gpio 0 GPIO_ACTIVE_HIGH>;
        data-mapping = "vesa-30";
        err-gpios = <&gpio 1 GPIO_ACTIVE_HIGH>;
        ld-en-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        power-supply = <&reg_12v>;
        pwms = <&pwm 0 6250000 0>;
        vbl-supply = <&reg_24v>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };

            port@2 {
                reg = <2>;

                endpoint {
                    remote-endpoint = <&lvds2_out>;
                };
            };

            port@3 {
                reg = <3>;

                endpoint {
                    remote-endpoint = <&lvds3_out>;
                };
            };
        };
    };
...
