// The STM32F401's addresses, under the names of ST's stm32f401xe.h.

export const FLASH_BASE = 0x08000000;
/** That of the largest STM32F401. The Pico's part is sold with 384 KB. */
export const FLASH_SIZE = 0x80000;
export const SRAM_BASE = 0x20000000;
export const SRAM_SIZE = 0x18000;
export const PERIPH_BASE = 0x40000000;
export const PERIPH_BB_BASE = 0x42000000;
export const PERIPH_BB_SIZE = 0x02000000;

export const BASE = {
  SIGNATURE: 0x1fff7800,
  TIM2: 0x40000000,
  TIM5: 0x40000c00,
  RTC: 0x40002800,
  SPI2: 0x40003800,
  USART2: 0x40004400,
  USART1: 0x40011000,
  ADC1: 0x40012000,
  SPI1: 0x40013000,
  SYSCFG: 0x40013800,
  EXTI: 0x40013c00,
  GPIOA: 0x40020000,
  GPIOB: 0x40020400,
  GPIOC: 0x40020800,
  RCC: 0x40023800,
  FLASH_R: 0x40023c00,
  DMA1: 0x40026000,
  DMA2: 0x40026400,
  USB_OTG_FS: 0x50000000,
  SysTick: 0xe000e010,
  NVIC: 0xe000e100,
  SCB: 0xe000ed00,
  DBGMCU: 0xe0042000,
};

/** Base and size. Any other address outside flash and RAM is a bus fault. */
export const REGISTER_REGIONS = [
  [0x1fff7000, 0x1000],
  [PERIPH_BASE, 0x80000],
  [PERIPH_BB_BASE, PERIPH_BB_SIZE],
  [BASE.USB_OTG_FS, 0x40000],
  [0xe0000000, 0x100000],
];
