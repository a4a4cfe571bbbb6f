// The peripherals of the STM32F401, joined as on the die: addresses, clock gates, interrupt lines and pin functions.
import { Bus } from './bus.js';
import { Clock } from './clock.js';
import { Dma } from './io/dma.js';
import { GPIO, Gpio } from './io/gpio.js';
import { Otg } from './io/otg.js';
import { Spi } from './io/spi.js';
import { Timer } from './io/timer.js';
import { Usart } from './io/usart.js';
import { BASE, SRAM_SIZE } from './memory-map.js';
import { Peripheral } from './peripheral.js';
import { Exti } from './system/exti.js';
import { Nvic } from './system/nvic.js';
import { RCC, RCC_AHB1ENR, RCC_AHB2ENR, RCC_APB1ENR, RCC_APB2ENR, Rcc } from './system/rcc.js';
import { Rtc } from './system/rtc.js';
import { SystemControl } from './system/scb.js';
import { SysTick } from './system/systick.js';

export const IRQn = { TIM2: 28, SPI1: 35, SPI2: 36, USART1: 37, USART2: 38, TIM5: 50, OTG_FS: 67 };

/** The datasheet's alternate functions. */
export const AF = { TIM2: 1, SPI: 5, USART: 7 };
const TIM2_PINS = [['A0', 'A5', 'A15'], ['A1', 'B3'], ['A2', 'B10'], ['A3']];
const USART_PINS = { usart1: { tx: ['A9', 'B6'], rx: ['A10', 'B7'] }, usart2: { tx: ['A2'], rx: ['A3'] } };
const SPI_PINS = {
  spi1: { sck: ['A5', 'B3'], miso: ['A6', 'B4'], mosi: ['A7', 'B5'] },
  spi2: { sck: ['B10', 'B13'], miso: ['B14'], mosi: ['B15'] },
};

/** The debug pins start in their alternate function. */
const PORT_RESET_VALUES = [
  { [GPIO.MODER]: 0xa8000000, [GPIO.PUPDR]: 0x64000000 },
  { [GPIO.MODER]: 0x00000280, [GPIO.PUPDR]: 0x00000100 },
  {},
];

const ADC_SR_EOC = 0b10;
const STM32F401xE_IDCODE = 0x10006433;
const FLASH_KILOBYTES = { offset: 0x220, value: 384 << 16 };

class ReadOnly extends Peripheral {
  write() {}
}

export class Peripherals {
  clock = new Clock();
  bus = new Bus();
  nvic = new Nvic();
  rcc = new Rcc();
  ports = PORT_RESET_VALUES.map((resetValues) => new Gpio(resetValues));

  constructor({ sram = Buffer.alloc(SRAM_SIZE), lsiHertz = undefined, idcode = STM32F401xE_IDCODE } = {}) {
    const { clock, nvic, rcc } = this;
    const line = (irq) => (high) => nvic.setLine(irq, high);
    const timerDivider = () => rcc.timerDivider(1);
    this.sram = sram;
    this.dma = new Dma(this.bus, sram, clock);
    this.exti = new Exti(nvic, this.ports);
    this.otg = new Otg(line(IRQn.OTG_FS));
    this.tim2 = new Timer(clock, {
      divider: timerDivider,
      interrupt: line(IRQn.TIM2),
      requestDma: (channel, high) => this.dma.request(`TIM2_CH${channel + 1}`, high),
    });
    this.tim5 = new Timer(clock, { divider: timerDivider, interrupt: line(IRQn.TIM5) });
    this.usart1 = new Usart(clock, { divider: () => rcc.apbDivider(2), interrupt: line(IRQn.USART1) });
    this.usart2 = new Usart(clock, {
      divider: () => rcc.apbDivider(1),
      interrupt: line(IRQn.USART2),
      requestDma: (high) => this.dma.request('USART2_RX', high),
    });
    this.dma2 = new Dma(this.bus, sram, clock);
    this.spi1 = this.makeSpi(1, { apb: 2, dma: this.dma2 });
    this.spi2 = this.makeSpi(2, { apb: 1, dma: this.dma });
    this.attachGated();
    this.attachUngated(lsiHertz, idcode);
    this.connectPins();
  }

  /** By Espruino's name, such as A0. */
  pin(name) {
    return this.ports['ABC'.indexOf(name[0])].pins[Number(name.slice(1))];
  }

  makeSpi(number, { apb, dma }) {
    const clockPins = SPI_PINS[`spi${number}`].sck.map((name) => this.pin(name));
    const spi = new Spi(this.clock, {
      divider: () => this.rcc.apbDivider(apb),
      clockSpeed: () => clockPins.find((pin) => pin.function === AF.SPI)?.speed,
      interrupt: (high) => this.nvic.setLine(IRQn[`SPI${number}`], high),
      requestDma: (way, high) => dma.request(`SPI${number}_${way}`, high),
      burstDma: (count, next) => dma.burst(`SPI${number}_RX`, count, next),
    });
    dma.catchUp = () => spi.catchUp();
    return spi;
  }

  attachGated() {
    for (const [base, peripheral, register, enable] of [
      [BASE.GPIOA, this.ports[0], RCC.AHB1ENR, RCC_AHB1ENR.GPIOAEN],
      [BASE.GPIOB, this.ports[1], RCC.AHB1ENR, RCC_AHB1ENR.GPIOBEN],
      [BASE.GPIOC, this.ports[2], RCC.AHB1ENR, RCC_AHB1ENR.GPIOCEN],
      [BASE.DMA1, this.dma, RCC.AHB1ENR, RCC_AHB1ENR.DMA1EN],
      [BASE.DMA2, this.dma2, RCC.AHB1ENR, RCC_AHB1ENR.DMA2EN],
      [BASE.SPI1, this.spi1, RCC.APB2ENR, RCC_APB2ENR.SPI1EN],
      [BASE.SPI2, this.spi2, RCC.APB1ENR, RCC_APB1ENR.SPI2EN],
      [BASE.USB_OTG_FS, this.otg, RCC.AHB2ENR, RCC_AHB2ENR.OTGFSEN],
      [BASE.TIM2, this.tim2, RCC.APB1ENR, RCC_APB1ENR.TIM2EN],
      [BASE.TIM5, this.tim5, RCC.APB1ENR, RCC_APB1ENR.TIM5EN],
      [BASE.USART2, this.usart2, RCC.APB1ENR, RCC_APB1ENR.USART2EN],
      [BASE.USART1, this.usart1, RCC.APB2ENR, RCC_APB2ENR.USART1EN],
      [BASE.SYSCFG, this.exti.syscfg, RCC.APB2ENR, RCC_APB2ENR.SYSCFGEN],
    ]) {
      this.bus.attach(base, peripheral);
      this.rcc.gate(peripheral, register, enable);
    }
  }

  attachUngated(lsiHertz, idcode) {
    const { bus, clock, nvic } = this;
    bus.attach(BASE.RCC, this.rcc);
    bus.attach(BASE.EXTI, this.exti);
    bus.attach(BASE.NVIC, nvic);
    bus.attach(BASE.SCB, new SystemControl(nvic));
    bus.attach(BASE.SysTick, new SysTick(clock, nvic));
    bus.attach(BASE.RTC, new Rtc(clock, lsiHertz));
    // Espruino waits for conversions at start-up, to seed its random numbers.
    bus.attach(BASE.ADC1, new ReadOnly(4, { 0: ADC_SR_EOC }));
    bus.attach(BASE.DBGMCU, new ReadOnly(4, { 0: idcode }));
    bus.attach(BASE.SIGNATURE, new ReadOnly(0x400, { [FLASH_KILOBYTES.offset]: FLASH_KILOBYTES.value }));
  }

  connectPins() {
    for (const [channel, names] of TIM2_PINS.entries()) {
      for (const name of names) this.pin(name).feeds(AF.TIM2, this.tim2.inputs[channel]);
    }
    for (const [usart, { tx, rx }] of Object.entries(USART_PINS)) {
      for (const name of tx) this.pin(name).isFedBy(AF.USART, this[usart].tx);
      for (const name of rx) this.pin(name).feeds(AF.USART, this[usart].rx);
    }
    for (const [spi, { sck, miso, mosi }] of Object.entries(SPI_PINS)) {
      for (const name of sck) this.pin(name).isFedBy(AF.SPI, this[spi].sck);
      for (const name of miso) this.pin(name).feeds(AF.SPI, this[spi].miso);
      for (const name of mosi) this.pin(name).isFedBy(AF.SPI, this[spi].mosi);
      for (const name of mosi) this.pin(name).feeds(AF.SPI, this[spi].mosiInput);
    }
  }
}
